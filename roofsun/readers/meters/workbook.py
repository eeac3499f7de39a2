"""The table in a text file or an Excel workbook, whose worksheets are read as lines of text."""

import datetime
import warnings
import zipfile
import zlib
from collections.abc import Callable

from roofsun import limits
from roofsun.errors import DataError, some
from roofsun.readers.files import File
from roofsun.readers.meters.vocabulary import never_demand, unit_in
from roofsun.readers.tabular.sheet import Line, Sheet, lines_of
from roofsun.readers.tabular.sniffer import AMBIGUOUS_NUMBER
from roofsun.readers.text import first_bytes

_ZIP = b"PK\3\4"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
# What openpyxl lets through from a broken file. XML parsers raise a kind of SyntaxError.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, LookupError, ValueError, TypeError, SyntaxError)


def is_workbook(file: File) -> bool:
    return first_bytes(file.path).startswith((_ZIP, _OLD_OFFICE))


def one_table(file: File, table_in: Callable[[str, list[Line]], Sheet | None]) -> Sheet | None:
    """What `table_in` finds in the file's lines, or in the one worksheet of use in which it finds anything."""
    if not is_workbook(file):
        return table_in(file.name, lines_of(file))
    found = {
        title: sheet for title, lines in _worksheets(file).items() if (sheet := table_in(file.name, lines))
    }
    titles = [title for title in found if not never_demand(title)]
    # A cover sheet may hold a small table too, but no unit.
    titles = [title for title in titles if any(map(unit_in, found[title].names))] or titles
    if found and len(titles) != 1:
        raise DataError(
            f"{file.name}: it is not clear which worksheet holds electricity use: {some(map(repr, found))}. "
            "Save the right one as CSV."
        )
    return found[titles[0]] if found else None


def _worksheets(file: File) -> dict[str, list[Line]]:
    """By title, the rows that hold anything, with semicolons between their cells."""
    import openpyxl

    try:
        with file.path.open("rb") as stream, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            if (
                sum(part.file_size for part in zipfile.ZipFile(stream).infolist())
                > limits.UNPACKED_FREELY_BYTES
            ):
                raise ValueError("it is too large")
            worksheets = {}
            for worksheet in openpyxl.load_workbook(stream, read_only=True, data_only=True).worksheets:
                worksheet.reset_dimensions()  # some programs state them wrongly
                rows = (";".join(map(_as_text, row)) for row in worksheet.iter_rows(values_only=True))
                worksheets[worksheet.title] = [
                    Line(k, row) for k, row in enumerate(rows, 1) if row.strip("; ")
                ]
            return worksheets
    except _DAMAGE as error:
        raise DataError(
            f"{file.name}: it cannot be read as an .xlsx workbook ({str(error)[:200]}). Save it as .xlsx or CSV."
        ) from None


def _as_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime.datetime):
        # A spreadsheet keeps times as fractions of a day, so 14:00 may come as 13:59:59.999.
        return f"{value + datetime.timedelta(seconds=0.5):%Y-%m-%d %H:%M:%S}"
    if isinstance(value, datetime.time):
        return _as_text(datetime.datetime.combine(datetime.date(2000, 1, 1), value))[-8:]
    if isinstance(value, datetime.timedelta):
        hours, minutes = divmod(round(value.total_seconds() / 60), 60)
        return f"{hours:02}:{minutes:02}"
    if isinstance(value, float) and AMBIGUOUS_NUMBER.fullmatch(str(value)):
        return f"{value}0"  # with four decimals, its point cannot be taken to group thousands
    return " ".join(str(value).replace(";", ",").replace('"', "").split())
