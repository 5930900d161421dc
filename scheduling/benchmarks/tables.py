"""Results as Markdown tables, ready for the manual."""

from collections.abc import Iterable, Sequence


def table_line(cells: Iterable[object]) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def table_head(columns: Sequence[str]) -> str:
    return f"{table_line(columns)}\n{'|---' * len(columns)}|"
