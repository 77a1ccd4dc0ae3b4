"""The lines of a weather file as EnergyPlus needs them, however a spreadsheet saved them."""

import csv
import re
from collections import Counter
from itertools import chain

from ..errors import InputError

_START = re.compile(r'^[ "]*LOCATION[ "]*([,;\t])', re.I | re.M)
_MARKED = re.compile(r" *[-+]?\d*([.,])\d+(?:e[-+]?\d+)? *", re.I)
_GROUPED = re.compile(r" *-?[1-9]\d{0,2}(?:([.,\xa0\u202f '’])\d{3})+(?:[.,]\d+)? *")


def _cells(number: int, line: str, separator: str) -> list[str]:
    """A spreadsheet that expects another separator reads each line as one cell, and may save that in quotes."""
    try:
        cells = next(csv.reader([line], delimiter=separator))
        is_one_cell = line.startswith('"') and not any(cells[1:])
        return next(csv.reader(cells[:1], delimiter=separator)) if is_one_cell else cells
    except csv.Error:
        raise InputError(f"line {number:,}: this is not a line of a weather file. Is the file damaged?") from None


def _plain(cell: str, decimal_mark: str) -> str:
    """A number with a decimal point and nothing between its thousands, or a text without commas."""
    if (grouped := _GROUPED.fullmatch(cell)) and grouped[1] != decimal_mark:
        cell = cell.replace(grouped[1], "")
    return cell.replace(",", ".") if _MARKED.fullmatch(cell) else re.sub(", *", " ", cell)


def plain_lines(text: str) -> list[tuple[int, str]]:
    """Each line that is not empty, from LOCATION on, with its number in the file. Plain lines are not changed."""
    start = _START.search(text)
    if start is None:
        return []
    numbered = enumerate(text[start.start() :].split("\n"), start=text.count("\n", 0, start.start()) + 1)
    lines = {i: line for i, line in numbered if line.strip(',; \t"')}
    separator = start[1]
    if separator == ",":  # a spreadsheet that found a semicolon in a comment pads every line with more
        lines = {i: line.rstrip(";\t") for i, line in lines.items()}
    rows = {i: _cells(i, line, separator) for i, line in lines.items() if separator != "," or '"' in line}
    cells = set(chain(*rows.values()))
    marks = Counter(x[1] for cell in cells if (x := _MARKED.fullmatch(cell)) and not _GROUPED.fullmatch(cell))
    plain = {cell: _plain(cell, "," if marks[","] > marks["."] else ".") for cell in cells}
    return list((lines | {i: ",".join(plain[cell] for cell in row) for i, row in rows.items()}).items())
