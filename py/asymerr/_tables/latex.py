"""A LaTeX table to rows of cells."""

import re

from .._refusal import InputError
from .grids import Line, line_of

_LATEX_TABLE = re.compile(r"\\begin\{(?:tabular|deluxetable|longtable|array|ruledtabular)|\\startdata")
_NESTED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_LATEX_NOISE = re.compile(
    rf"""\\begin\{{(?:tabular[x*])\}} {_NESTED} {_NESTED}
       | \\begin\{{(?:tabular|deluxetable\*?|longtable|array)\}} (?:\[\w*\])? {_NESTED}
       | \\tablenotetext {_NESTED} {_NESTED}
       | \\(?:begin|end) \{{[\w*]+\}} (?:\[[\w!]*\])?
       | \\(?:documentclass|usepackage|caption|tablecaption|label|tablenotemark|footnote|footnotemark|tnote
              |tablefootmark|tablecomments|tablerefs|tablefoot|cline|cmidrule|noalign|rowcolor|vspace|tablewidth)
         \b (?:\(\w*\))? (?:\[[^\]\n]{{0,80}}\])? (?:{_NESTED})?
       | \\(?:hline|toprule|midrule|bottomrule|centering|addlinespace|colhead|phn|phs|phd|small|footnotesize)\b""",
    re.VERBOSE,
)
_LATEX_PIECE = re.compile(r"\\\\\*?(?:\[[-0-9.]+\w\w\])?|\\[a-zA-Z]+|\\.|[^\\{}&\n]+|.", re.DOTALL)
_SPAN = re.compile(rf"\s*\\multicolumn\{{([0-9]{{1,2}})\}}{_NESTED}")
_TALL = re.compile(rf"\s*\\multirow\{{([0-9]{{1,3}})\}}{_NESTED}")
_CONTINUES = re.compile(r"±|\\times|(?:\{\})?[\^_]\{?[-+]")
_PLAIN = {"$": "", "\\pm": "±", "\\%": "%"}


def is_latex(text: str, sample: list[str]) -> bool:
    rows = sum("&" in line and (line.endswith(("\\\\", "\\hline")) or "$" in line) for line in sample)
    return bool(_LATEX_TABLE.search(text)) or 2 * rows > len(sample)


def latex_lines(text: str) -> list[Line]:
    """Rows end at \\\\ and cells at &, but not inside braces, where \\substack uses them."""
    if "@{.}" in text or "@{,}" in text:
        raise InputError("This table splits its numbers at the decimal point. Replace each such & by a point.")
    text = re.sub(r"(?<!\\)%[^\n]*", "", text)
    ends = {"\\startdata", "\\enddata", "\\tabularnewline", "\\cr"} | (set() if "\\\\" in text else {"\n"})
    text = re.sub(r"\\end\{(?:tabular|longtable|array)[x*]?\}", r"\\cr ", text)
    text = _LATEX_NOISE.sub(lambda noise: "\n" * noise[0].count("\n"), text)
    text = re.sub(rf"\\tablehead({_NESTED})", lambda head: head[1][1:-1], text)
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
            cell.append(" " if piece == "\n" else _PLAIN.get(piece, piece.replace("$", "")))
            start = start or (0 if piece.isspace() else number)
        if ends_row:
            lines.append(line_of(start or number, _rejoined([_unbraced(cell) for cell in cells])))
            cells, start = [], 0
        number += piece.count("\n")
    return _filled_down([line for line in lines if line.cells])


def _unbraced(cell: str) -> str:
    cell = cell.strip()
    return cell[1:-1] if re.fullmatch(_NESTED, cell) else cell


def _rejoined(cells: list[str]) -> list[str]:
    """A measurement that was spread over columns for alignment, `1.9 & ± & 0.7`, goes back into its first."""
    head = None
    for at, cell in enumerate(cells):
        if head is not None and (_CONTINUES.match(cell) or cells[head].endswith("±")):
            cells[head], cells[at] = f"{cells[head]} {cell}", ""
        elif cell:
            # Not onto a signed error: that has a column of its own, which its heading names.
            is_error = head is not None and cell[0] in "+-"
            head = at if re.match(r"[-+(]*[0-9.]", cell) and not is_error else None
    return cells


def _filled_down(lines: list[Line]) -> list[Line]:
    """A \\multirow's text stands for each row that it spans."""
    for row, line in enumerate(lines):
        for at, cell in enumerate(line.cells):
            if tall := _TALL.match(cell):
                line.cells[at] = _unbraced(cell[tall.end() :])
                for below in lines[row + 1 : row + int(tall[1])]:
                    if below.cells[at : at + 1] == [""]:
                        below.cells[at] = line.cells[at]
    return lines
