"""CSV, TSV and xlsx as rows of cells. No cell that we write can run as a formula."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, time, timedelta
from itertools import chain, repeat
from typing import IO, Any

from authority.formats import limits
from authority.formats.source import Source, too_large_unpacked
from thesaurus.errors import InputError
from thesaurus.text.messages import _

DELIMITERS = (";", "\t", ",")
XLSX_CELL_LENGTH = 32_767
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
# Text that Excel would run, or turn into a number or date that reads differently.
_AT_RISK = re.compile(
    r"'*(?:\s*[=+\-@＝＋－＠]|[\t\r]|(?:0\d[\d.,]*|\d+[.,]\d*0|\d{1,2}[./:-]\d{1,2}(?:[./:-]\d+)?"
    r"|(?:19|20)\d\d[./-]\d\d?(?:[./-]\d\d?)?|\(\d+\)|\d{12,})\Z)"
)


class Number(str):
    """A cell that the spreadsheet holds as a number: leading and trailing zeros may be gone."""


class Date(str):
    """A cell that the spreadsheet holds as a date or time."""


Row = tuple[int, list[str]]


def guarded(text: str) -> str:
    return f"'{text}" if _AT_RISK.match(text) else text


def unguarded(text: str) -> str:
    if text.startswith("'") and _AT_RISK.match(text[1:]):
        return text[1:]
    return text[2:-1] if re.fullmatch(r'="[^"]*"', text) else text


def csv_rows(lines: Iterable[str], delimiter: str, source: Source) -> Iterator[Row]:
    csv.field_size_limit(limits.RECORD_BYTES)
    ended = False

    def fed() -> Iterator[str]:
        nonlocal ended
        yield from (line + "\n" for line in lines)
        ended = True

    reader, start = csv.reader(fed(), delimiter=delimiter, skipinitialspace=True), 1
    try:
        for cells in reader:
            if ended:
                raise csv.Error(_("a quotation mark is never closed"))
            yield start, list(map(unguarded, cells))
            start = reader.line_num + 1
    except csv.Error as error:
        cause = _("The table cannot be read: {cause}.", cause=error)
        raise InputError(cause, source.at_line(start)) from error


def xlsx_sheets(source: Source) -> Iterator[tuple[str, list[Row]]]:
    from openpyxl import load_workbook

    try:
        limit = limits.unpacked_limit(source.size)
        archive = zipfile.ZipFile(io.BytesIO(data := source.binary().read()))
        if sum(part.file_size for part in archive.infolist()) > limit:
            raise too_large_unpacked(source.name, limit)
        # A cell's formula and its value take a reading each, and most workbooks have no formula.
        has_formulas = any(_FORMULA.search(archive.read(name)) for name in archive.namelist())
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            books = [
                load_workbook(io.BytesIO(data), read_only=True, data_only=only)
                for only in (True, False)[: 1 + has_formulas]
            ]
            sheets = [
                (s.title, _sheet_rows(s, books[-1][s.title], source.name))
                for s in books[0].worksheets
            ]
    except InputError:
        raise
    # openpyxl lets through whatever a damaged part of the workbook causes.
    except Exception as error:
        cause = _(
            "This is not a sound xlsx workbook ({cause}). Save it again as xlsx or CSV.",
            cause=error,
        )
        raise InputError(cause, source.name) from error
    return iter(sheets)


def _sheet_rows(values: Any, formulas: Any, name: str) -> list[Row]:
    from openpyxl.cell.read_only import EMPTY_CELL

    typed = _trimmed(formulas).iter_rows(values_only=True) if formulas is not values else None
    rows, far = [], 0
    for number, cells in enumerate(_trimmed(values).iter_rows(), 1):
        given = next(typed) if typed else [cell.value for cell in cells]
        far += max(0, len(given) - limits.COLUMNS)
        if far > limits.FAR_CELLS:
            cause = _("Too many rows have a value beyond column {count}.", count=limits.COLUMNS)
            raise InputError(cause, f"{name}, {values.title}")
        if given:
            pairs = zip(chain(cells, repeat(EMPTY_CELL)), given, strict=False)
            rows.append(
                (number, ["" if one is None else _cell_text(cell, one) for cell, one in pairs])
            )
    return rows


def _trimmed(sheet: Any) -> Any:
    """Its rows end at their last value. openpyxl pads them up to the last formatted cell, which
    may be the 16,384th, and has no public way to read only the cells that are there."""
    sheet.reset_dimensions()
    padded = sheet._get_row
    sheet._get_row = lambda row, *rest: padded([x for x in row if x["value"] is not None], *rest)
    return sheet


def _cell_text(cell: Any, typed: object) -> str:
    from openpyxl.utils.escape import unescape

    value = cell.value
    if isinstance(typed, str) and (value is None or re.fullmatch(r"=[\d.]+", typed)):
        # An ETO number such as =945.11, which Excel took for a formula.
        return typed
    if isinstance(value, date | time | timedelta):
        return Date(str(value).removesuffix(" 00:00:00"))
    if isinstance(value, int | float) and not isinstance(value, bool):
        if shown := re.fullmatch(r"(0+)(?:\.(0+))?", cell.number_format or ""):
            return Number(f"{value:0{len(shown[0])}.{len(shown[2] or '')}f}")
        return Number(f"{value:.15g}")
    # Calc keeps the apostrophes of a CSV file when it saves that as a workbook.
    return "" if value is None else unguarded(unescape(str(value)))


def csv_lines(rows: Iterable[Sequence[str]], delimiter: str) -> Iterator[tuple[str, str]]:
    """Each row's text, and its first cell. All are quoted, whichever delimiter Excel assumes."""
    for row in rows:
        line = io.StringIO()
        csv.writer(line, delimiter=delimiter, quoting=csv.QUOTE_ALL).writerow(map(guarded, row))
        yield line.getvalue(), row[0]


def rows_of(source: Source, header: str) -> Iterator[Row]:
    """The rows of a workbook's first sheet, or of a text table that has a certain header."""
    if source.start.startswith(b"PK"):
        return iter(next(xlsx_sheets(source))[1])
    lines = list(source.lines())
    first = next((line for line in lines if header in line.lower()), "")
    return csv_rows(lines, max(DELIMITERS, key=first.count), source)


def write(rows: Sequence[Sequence[str]], output: IO[bytes], name: str) -> None:
    """As xlsx or as CSV, by the name's ending."""
    if name.lower().endswith(".xlsx"):
        write_xlsx(rows, output)
    else:
        output.write("".join(line for line, _first in csv_lines(rows, ";")).encode("utf-8-sig"))


def write_xlsx(rows: Iterable[Sequence[str]], output: IO[bytes]) -> None:
    from xlsxwriter import Workbook

    with Workbook(output, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        text, bold = book.add_format({"num_format": "@"}), book.add_format({"bold": True})
        for number, row in enumerate(rows):
            if number == limits.SHEET_ROWS:
                message = _("A sheet of Excel holds {count} rows, and this needs more. Use CSV.")
                raise InputError(message.format(count=number))
            if number == 0:
                sheet.set_column(0, len(row) + 10, 26, text)
                sheet.freeze_panes(1, 1)
            for column, value in enumerate(row):
                if value:
                    value = guarded(value) if value[0] == "'" else value
                    sheet.write_string(number, column, value, text if number else bold)
