"""Finds the table in a file: how its cells are separated, which line is its header, which lines are data."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from .._refusal import InputError, excerpt, listing
from .._text.lines import ERROR_MARK, is_quote, split_label, split_line
from . import grids
from .decode import tidy
from .grids import Line
from .headings import read_heading

SAMPLE = 60
"""How many lines are looked at to tell what kind of table or column they make."""

NUMBER = re.compile(r"[$\s]*[-+−–±]?\s?[.,]?[0-9][0-9.,'’\s]*(?:[eED][-+−]?[0-9]+)?\s?%?[$\s]*")
_RULE = re.compile(r"[-=:+|_*\s]{3,}")
_STARTS_AS_DATA = re.compile(r"[\s$({~≈<>≤≥±+−–-]*(?:\\[a-z]+\W*)?\.?[0-9]|(?i:nan|inf)\b")


@dataclass
class Table:
    headings: list[str]
    """Empty if there is no header."""
    rows: list[Line]
    notes: list[str] = field(default_factory=list)
    """What was assumed or left out."""
    kind: str = "delimited"
    """Or "latex", or "spaced" (where an empty cell shifts the others), or "lines" (label, measurement)."""

    @property
    def width(self) -> int:
        return len(self.headings) or max((len(row.cells) for row in self.rows), default=0)

    def column(self, index: int) -> list[str]:
        """The first few cells of a column that hold anything."""
        return list(islice((row.cells[index] for row in self.rows if any(row.cells[index : index + 1])), SAMPLE))

    def column_name(self, index: int) -> str:
        return (self.headings[index] if self.headings else "") or f"column {index + 1}"


def left_out(lines: list[Line], why: str) -> list[str]:
    """A note that names lines which were not read as measurements."""
    named = [f"line {line.number} ('{excerpt(line.text, 30)}')" for line in lines]
    return [f"Left out {why}: {listing(named)}."] if lines else []


def find_table(text: str) -> Table:
    text = tidy(text)
    if declared := re.match(r'"?sep=(.)"?\n', text):
        return table_of(grids.delimited(text[declared.end() - 1 :], declared[1]))
    lines = text.split("\n")
    content = (line.strip() for line in lines if re.search("[0-9]", line) and not _is_comment(line))
    sample = list(islice(content, SAMPLE))
    if grids.is_latex(text, sample):
        return table_of(grids.latex(text), "latex")
    candidates = list(_candidates(text, sample))
    tabbed = any("\t" in line for line in sample)
    readable = sum(is_quote(_line_cells(line)[1]) for line in sample if "\t" not in line)
    for grid, kind in candidates:
        header = _named_header(grid)
        # Above lines that read well as they are, a few telling words may be just a title.
        if header and (2 * readable < len(sample) or header_score(header) >= max(len(header.cells) - 1, 2)):
            return table_of(grid, kind)
    for grid, kind in candidates:
        if kind != "spaced" and _is_headed_block(grid):
            return table_of(grid, kind)
    if candidates and (tabbed or 2 * readable < len(sample)):
        for grid, kind in candidates:
            if any(_is_data(line) for line in grid[: 5 * SAMPLE]) and (kind != "spaced" or not readable):
                return table_of(grid, kind)
    return table_of_lines([Line(number, [line.strip()]) for number, line in enumerate(lines, 1)])


def _candidates(text: str, sample: list[str]) -> Iterator[tuple[list[Line], str]]:
    """The ways of splitting the text that most of its lines bear out, likeliest first."""

    def most(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in sample) >= max(len(sample), 1)

    if most(r"\|"):
        yield grids.markdown(text), "delimited"
    separators = [separator for separator in "\t;," if most(separator)]
    for separator in separators:
        yield grids.delimited(text, separator), "delimited"
    if len(text) < 1e6 or not separators:
        if most(r"\S\s\s+\S"):
            yield grids.spaced(text, r"\s\s|\t"), "spaced"
        if most(r"\S\s+\S") and not most("±|\\\\pm"):
            yield grids.spaced(text, r"\s"), "spaced"


def _is_headed_block(grid: list[Line]) -> bool:
    """Whether a line of words stands above data with as many cells. Then its commas are not decimal ones."""
    header, *rows = [line for line in grid[: 5 * SAMPLE] if line.cells and not _is_comment(line.text)] or [Line(0, [])]
    words = len(header.cells) > 1 and not re.search("[0-9]", header.text)
    return words and bool(rows) and all(len(row.cells) == len(header.cells) and _is_data(row) for row in rows)


def _is_comment(line: str) -> bool:
    return line.lstrip(' \t"').startswith(("#", "//"))


def _is_data(line: Line) -> bool:
    numbers = sum(bool(NUMBER.fullmatch(cell)) for cell in line.cells)
    return not _is_comment(line.text) and (numbers > 1 or any(is_quote(cell) for cell in line.cells[:30]))


def header_score(line: Line) -> int:
    """How many cells are known column names, if any of them is for a value or an error."""
    if len(line.cells) < 2 or any(NUMBER.fullmatch(cell) or is_quote(cell) for cell in line.cells):
        return 0
    roles = [read_heading(cell).role for cell in line.cells]
    return sum(map(bool, roles)) if {"value", "plus", "minus", "error", "e_"}.intersection(roles) else 0


def _named_header(grid: list[Line]) -> Line | None:
    """The best line of known column names above the data, if it is about as wide as the data."""
    content = [line for line in grid[:5000] if line.cells]
    body = [line for line in content if not _is_comment(line.text)][:SAMPLE]
    comments = [line for line in content if body and line.number < body[0].number][-1:]
    best = max([*body, *comments], key=header_score, default=None)
    if best is None or not header_score(best):
        return None
    below = [line for line in body if line.number > best.number and not header_score(line)]
    data = [line for line in below if _is_data(line)] or [
        line for line in below if any(NUMBER.fullmatch(cell) for cell in line.cells[1:])
    ]
    sure = header_score(best) > 1 and best not in comments
    fits = [len(line.cells) in (len(best.cells), len(best.cells) - (best.cells[0] == "#")) for line in data]
    return best if data and (any(fits) or (sure and header_score(best) >= len(best.cells) - 1)) else None


def table_of(grid: list[Line], kind: str = "delimited") -> Table:
    grid = [line for line in grid if line.cells and not _RULE.fullmatch(line.text)]
    if all(sum(map(bool, line.cells)) == 1 for line in grid):
        return table_of_lines([Line(line.number, [line.text]) for line in grid])
    header = _named_header(grid)
    body = [line for line in grid if not _is_comment(line.text) and line is not header]
    start = header.number if header else next((line.number for line in body if _is_data(line)), 0)
    above, rows = (
        [line for line in body if line.number < start],
        [line for line in body if line.number >= start],
    )
    if not header and above and rows:
        # Lines above the first good one that hold a number are data too, and will be refused by name.
        rows = [line for line in above if len(line.cells) > 1 and _has_number(line)] + rows
        above = [line for line in above if line not in rows[: len(above)]]
        header = max(above, key=lambda line: sum(map(bool, line.cells)), default=None)
        header = header if header and len(header.cells) >= max(len(rows[0].cells), 2) else None
    headings = [header.cells[0].lstrip("# "), *header.cells[1:]] if header else []
    if kind == "spaced" and headings[:1] == [""]:
        del headings[0]
    commented = [line for line in grid if _is_comment(line.text) and line is not header]
    commented = [line for line in commented if _is_data(Line(0, line.cells[1:]))]
    notes = left_out([line for line in above if line is not header], "as titles") + left_out(commented, "as comments")
    return Table(headings, rows, notes, kind)


def _has_number(line: Line) -> bool:
    return any(_STARTS_AS_DATA.match(cell) for cell in line.cells[1:])


def _line_cells(line: str) -> list[str]:
    """The label and the measurement on one line, without any comment after them."""
    if len(line) > 1 and line[0] == line[-1] == '"':
        line = line[1:-1]
    errors = ERROR_MARK.search(line)
    comment = re.compile(r"#|\s//").search(line, errors.end()) if errors else None
    line = re.sub(r"^[•*]\s+", "", line[: comment.start()] if comment else line).rstrip()
    try:
        return list(split_line(line))
    except InputError:  # reading the whole line will refuse it
        return ["", line]


def table_of_lines(lines: list[Line]) -> Table:
    """One measurement a line. Only lines that hold nothing like a measurement count as titles."""
    rows: list[Line] = []
    titles, comments = [], []
    for line in lines:
        text = line.text
        if not text.strip(",;") or _RULE.fullmatch(text):
            continue
        if _is_comment(text):
            comments += [line] * bool(re.match(r"#[0-9]", text) and ERROR_MARK.search(text))
            continue
        label, rest = split_label(text)
        data = ERROR_MARK.search(text) or _STARTS_AS_DATA.match(rest) or re.search(r"[<>≤≥]|\.[0-9]+$", rest)
        if (data and re.search("[0-9]", text)) or (rows and label and rest):
            rows.append(Line(line.number, _line_cells(text)))
        else:
            titles.append(line)
    notes = left_out(titles, "as text with no measurement") + left_out(comments, "as comments")
    return Table(["label", "measurement"], rows, notes, "lines")
