"""A table, and its forms as CSV and as plain text."""

import csv
import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Cell = str | int | float | None
FORMULA_STARTS = ("=", "+", "-", "@")


@dataclass(frozen=True)
class Column:
    title: str
    format: str = ".3g"  # of floats, on screen; the CSV has every digit


@dataclass
class Table:
    name: str  # of its CSV file; empty for none
    caption: str
    columns: Sequence[Column | str]
    rows: Sequence[Sequence[Cell]]

    def headings(self) -> list[Column]:
        return [column if isinstance(column, Column) else Column(column) for column in self.columns]

    def is_numeric(self, index: int) -> bool:
        return any(isinstance(row[index], int | float) for row in self.rows)

    def write_csv(self, folder: Path) -> None:
        with (folder / f"{self.name}.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file)
            writer.writerow(_inert(column.title) for column in self.headings())
            writer.writerows(map(_inert, row) for row in self.rows)

    def text(self) -> str:
        columns = self.headings()
        lines = [[column.title for column in columns]]
        lines += [
            [shown(cell, column) for cell, column in zip(row, columns, strict=True)] for row in self.rows
        ]
        for index in range(len(columns)):
            width = max(len(line[index]) for line in lines)
            pad = str.rjust if self.is_numeric(index) else str.ljust
            for line in lines:
                line[index] = pad(line[index], width)
        return "\n".join("  ".join(line).rstrip() for line in lines)


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, float) and math.isnan(cell))


def shown(cell: Cell, column: Column) -> str:
    if is_blank(cell):
        return ""
    return format(cell, column.format) if isinstance(cell, float) else str(cell)


def _inert(cell: Cell) -> Cell:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    if isinstance(cell, str) and cell.lstrip().startswith(FORMULA_STARTS):
        return "'" + cell
    return None if is_blank(cell) else cell
