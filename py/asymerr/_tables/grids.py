"""Text to rows of cells, for each way of writing a table."""

import csv
import io
import re
from typing import NamedTuple

from .._refusal import InputError


class Line(NamedTuple):
    number: int
    cells: list[str]
    """Stripped, and without empty ones at the end."""

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))


def line_of(number: int, cells: list[str]) -> Line:
    cells = [cell.strip().strip("\u200b") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return Line(number, cells)


def delimited(text: str, separator: str) -> list[Line]:
    """CSV with any separator. A quotation mark in a comment line opens no quoted cell."""
    text = re.sub(r"(?m)^#[^\n]*", lambda comment: comment[0].replace('"', "'"), text)
    return strict_csv(text, separator)


def strict_csv(text: str, separator: str) -> list[Line]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    lines, number = [], 1
    try:
        for cells in reader:
            lines.append(line_of(number, cells))
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(f"Line {number}: a cell is too long to read. Is a quotation mark left open?") from None
    return lines


def markdown(text: str) -> list[Line]:
    lines = []
    for number, line in enumerate(text.split("\n"), 1):
        cells = re.split(r"(?<!\\)\|", line.strip().removeprefix("|"))
        lines.append(line_of(number, [cell.strip().strip("*`").replace("\\|", "|") for cell in cells]))
    return lines


def spaced(text: str, gap: str) -> list[Line]:
    """Columns set apart by white space that matches `gap`. Quoted cells are kept whole."""
    cell = re.compile(rf'"([^"]*)"|((?:(?!{gap}).)+)')
    lines = []
    for number, line in enumerate(text.split("\n"), 1):
        cells = [match[1] or match[2] or "" for match in cell.finditer(line.strip().partition(" # ")[0])]
        lines.append(line_of(number, [cell for cell in cells if not cell.isspace()]))
    return lines


_LATEX_TABLE = re.compile(r"\\begin\{(?:tabular|deluxetable|longtable|array|ruledtabular)|\\startdata")
_NESTED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_LATEX_NOISE = re.compile(
    rf"""\\begin\{{(?:tabular[x*])\}} {_NESTED} {_NESTED}
       | \\begin\{{(?:tabular|deluxetable\*?|longtable|array)\}} (?:\[\w*\])? {_NESTED}
       | \\(?:begin|end) \{{[\w*]+\}} (?:\[[\w!]*\])?
       | \\(?:documentclass|usepackage|caption|tablecaption|label|tablenotemark|footnote|footnotemark|tnote
              |tablefootmark|tablecomments|cline|cmidrule|noalign|rowcolor|vspace|tablewidth)
         \b (?:\(\w*\))? (?:\[[^\]\n]{{0,80}}\])? (?:{_NESTED})?
       | \\(?:hline|toprule|midrule|bottomrule|centering|addlinespace|enddata|colhead|small|footnotesize)\b""",
    re.VERBOSE,
)
_LATEX_PIECE = re.compile(r"\\\\\*?(?:\[[-0-9.]+\w\w\])?|\\[a-zA-Z]+|\\.|[^\\{}&\n]+|.", re.DOTALL)
_SPAN = re.compile(rf"\s*\\multicolumn\{{([0-9]{{1,2}})\}}{_NESTED}")


def is_latex(text: str, sample: list[str]) -> bool:
    rows = sum("&" in line and (line.endswith(("\\\\", "\\hline")) or "$" in line) for line in sample)
    return bool(_LATEX_TABLE.search(text)) or 2 * rows > len(sample)


def latex(text: str) -> list[Line]:
    """Rows end at \\\\ and cells at &, but not inside braces, where \\substack uses them."""
    text = re.sub(r"(?<!\\)%[^\n]*", "", text)
    text = _LATEX_NOISE.sub(lambda noise: "\n" * noise[0].count("\n"), text)
    text = re.sub(rf"\\tablehead({_NESTED})", lambda head: head[1][1:-1], text)
    ends = {"\\startdata", "\\tabularnewline", "\\cr"} | (set() if "\\\\" in text else {"\n"})
    cell: list[str] = []
    lines, cells, depth, number, start = [], [], 0, 1, 0
    for piece in [*_LATEX_PIECE.findall(text), ""]:
        depth = max(depth + (piece == "{") - (piece == "}"), 0)
        ends_row = not piece or (not depth and (piece in ends or piece.startswith("\\\\")))
        if ends_row or (piece == "&" and not depth):
            content, cell = "".join(cell), []
            span = _SPAN.match(content)
            cells += [content[span.end() :], *[""] * (int(span[1]) - 1)] if span else [content]
        else:
            cell.append(" " if piece == "\n" else piece)
            start = start or (0 if piece.isspace() else number)
        if ends_row:
            lines.append(line_of(start or number, cells))
            cells, start = [], 0
        number += piece.count("\n")
    return lines
