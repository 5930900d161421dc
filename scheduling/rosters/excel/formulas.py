"""Formulas that count a roster's cells. They refer to the legend, so no user's text is ever part of one."""

from collections.abc import Iterable, Mapping, Sequence

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell


class Legend:
    """The codes, as they stand one below the other in the sheet's first column.

    EXACT compares them, since COUNTIF would treat `*` in a code as a wildcard, and `d` as `D`.
    """

    def __init__(self, codes: Sequence[str], first_row: int) -> None:
        self.rows = {code: row for row, code in enumerate(codes, first_row)}

    def sum_of_row(self, cells: str, sizes: Mapping[str, int]) -> str:
        """The sum over a row of cells, in which each of these codes adds its size."""
        by_row = {self.rows[code]: size for code, size in sizes.items() if size}
        if not by_row:
            return "0"
        first, last = min(by_row), max(by_row)
        column = [by_row.get(row, 0) for row in range(first, last + 1)]
        matches = f"EXACT({cells},{xl_range_abs(first, 0, last, 0)})"
        if len(set(column)) > 1:
            return f"SUMPRODUCT({matches}*{{{';'.join(map(str, column))}}})"
        return f"SUMPRODUCT(--{matches})" + (f"*{column[0]}" if column[0] != 1 else "")

    def count_in_column(self, cells: str, codes: Iterable[str], counted: Sequence[bool] = ()) -> str:
        """How many of the cells hold one of the codes. `counted` says for each cell whether it counts."""
        entries = (xl_rowcol_to_cell(self.rows[code], 0, True, True) for code in codes)
        matches = "+".join(f"EXACT({cells},{entry})" for entry in entries)
        if all(counted):
            return f"SUMPRODUCT({matches}+0)"
        return f"SUMPRODUCT(({matches})*{{{';'.join(str(int(each)) for each in counted)}}})"
