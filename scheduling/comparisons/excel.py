"""A comparison as a workbook."""

from django.utils.translation import gettext as _

from scheduling.comparisons.results import ComparisonResults, MethodSummary
from scheduling.sheets.writer import Table, tables_workbook


def comparison_workbook(results: ComparisonResults) -> bytes:
    labels = [standing.label for standing in results.scored]
    return tables_workbook(
        [
            _summary(results),
            _runs(results),
            _tests(results),
            Table(
                _("Penalty by rule, %"),
                [_("Rule"), *labels],
                ([rule, *map(_rounded, shares)] for rule, shares in results.shares),
            ),
            Table(
                _("Convergence"),
                [_("Seconds"), *labels],
                ([*map(_rounded, line)] for line in zip(results.times, *results.curves, strict=True)),
            ),
        ]
    )


def _summary(results: ComparisonResults) -> Table:
    headings = [_("Name"), _("Method"), _("Changed settings"), _("Runs"), _("Kept every hard rule")]
    headings += [_("Mean seconds"), _("Mean penalty"), _("Standard deviation"), _("Best")]
    headings += [_("Lower quartile"), _("Median"), _("Upper quartile"), _("Worst")]
    return Table(_("Summary"), headings, map(_summary_row, results.standings))


def _summary_row(standing: MethodSummary) -> list[object]:
    summary = standing.summary
    figures = [summary.mean, summary.sd, *summary.five_numbers] if summary else []
    return [
        standing.label,
        standing.solver,
        ", ".join(f"{name}={value}" for name, value in sorted(standing.settings.items())),
        len(standing.outcomes),
        len(standing.kept),
        *map(_rounded, [standing.mean_seconds, *figures]),
    ]


def _runs(results: ComparisonResults) -> Table:
    counted = sorted({name for standing in results.standings for name, _mean in standing.mean_counts})
    rows = (
        [standing.label, run.seed, run.hard, run.penalty, _rounded(run.seconds), *map(run.notes.get, counted)]
        for standing in results.standings
        for run in standing.outcomes
    )
    return Table(_("Runs"), [_("Name"), _("Seed"), _("Hard"), _("Penalty"), _("Seconds"), *counted], rows)


def _tests(results: ComparisonResults) -> Table:
    headings = [_("First"), _("Second"), _("Verdict"), "U", "W", "p", _("Median difference")]
    rows = (
        [
            first,
            second,
            verdict.words,
            test.u,
            test.w,
            test.p,
            *map(_rounded, [test.shift, *(test.interval or ())]),
        ]
        for verdict in results.verdicts
        for first, second, test in [verdict]
    )
    return Table(_("Mann-Whitney"), [*headings, _("95% interval from"), _("95% interval to")], rows)


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 4)
