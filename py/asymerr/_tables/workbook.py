"""An xlsx workbook to rows of cells."""

import io
import warnings
import zipfile
from typing import Any

from .._refusal import InputError, excerpt, listing
from .decode import MAX_COLUMNS, check_lines
from .grids import Line, line_of

MAX_UNPACKED = 200_000_000


def read_workbook(data: bytes) -> tuple[list[Line], list[str]]:
    """The first visible sheet with a number in it, and a note if there are other sheets."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
                raise InputError(f"The workbook unpacks to more than {MAX_UNPACKED // 10**6} MB. Save it as CSV.")
            sheets = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
            for sheet in sorted(sheets, key=lambda sheet: sheet.sheet_state != "visible"):
                lines = _lines(sheet)
                if sum(any(letter.isdigit() for letter in line.text) for line in lines[:200]) > (len(sheets) > 1):
                    others = [f"'{excerpt(other.title)}'" for other in sheets if other is not sheet]
                    note = f"Only the sheet '{excerpt(sheet.title)}' was read, not {listing(others)}."
                    return lines, [note] if others else []
    except (InputError, ModuleNotFoundError):
        raise
    except Exception as error:  # openpyxl lets a damaged file raise anything
        raise InputError("This is not a readable xlsx workbook. Save it again as xlsx or CSV.") from error
    raise InputError("No sheet of the workbook has rows of numbers.")


def _lines(sheet: Any) -> list[Line]:
    sheet.reset_dimensions()  # the size that a file declares is often wrong
    lines: list[Line] = []
    for number, row in enumerate(sheet.iter_rows(), 1):
        check_lines(len(lines))
        line = line_of(number, [_shown(cell) for cell in row[: MAX_COLUMNS + 1]])
        if line.cells:
            lines.append(line)
    return lines


def _shown(cell: Any) -> str:
    if isinstance(cell.value, int | float) and "%" in cell.number_format and '"' not in cell.number_format:
        return f"{cell.value * 100:.15g}%"
    return "" if cell.value is None else str(cell.value)
