"""Which column is which. Where that cannot be known, the user is asked."""

from dataclasses import dataclass, field

from .._models import MODELS
from .._refusal import InputError, excerpt, listing
from .._text.cells import read_number
from .._text.lines import is_quote
from .headings import Heading, key_of, read_heading
from .table import NUMBER, SAMPLE, Table

_SINGLE = ("label", "value", "upper", "lower", "model", "factor", "cl", "include", "unit", "limit")
ROLES = (*_SINGLE[:2], "plus", "minus", "error", *_SINGLE[2:])
"""`error` is symmetric. `upper` and `lower` are an interval's ends. `limit` flags rows that are limits."""


@dataclass
class Layout:
    columns: dict[str, int] = field(default_factory=dict)
    errors: list[tuple[int, int]] = field(default_factory=list)
    """The (plus, minus) columns of each error component; the same column twice if it is symmetric."""

    def roles(self, width: int) -> list[str]:
        roles = {index: role for role, index in self.columns.items()}
        for plus, minus in self.errors:
            roles |= {plus: "error"} if plus == minus else {plus: "plus", minus: "minus"}
        return [roles.get(index, "") for index in range(width)]


class UnclearColumnsError(InputError):
    """The table could be read in more than one way. `guess` is a starting point for asking the user."""

    def __init__(self, message: str, guess: Layout) -> None:
        super().__init__(message)
        self.guess = guess


def column_index(table: Table, name: str) -> int:
    """A column by its heading, or by its number from 1."""
    headings = table.headings
    found = [index for index, heading in enumerate(headings) if heading == name]
    found = found or [
        index for index, heading in enumerate(headings) if read_heading(heading).key == key_of(name) != ""
    ]
    if len(found) == 1:
        return found[0]
    if not found and name.isascii() and name.isdigit() and 1 <= int(name[:9]) <= table.width:
        return int(name) - 1
    names = [excerpt(table.column_name(index)) for index in range(table.width)]
    raise InputError(f"There is no single column '{excerpt(name)}'. The columns are {listing(names, 30)}.")


def assigned(pairs: list[tuple[str, int]]) -> Layout:
    """The layout that the user chose, as (role, column). Several plus and minus columns pair up in order."""
    given = {role: [index for other, index in pairs if other == role] for role, _ in pairs}
    for role, indices in given.items():
        if role not in ROLES:
            raise InputError(f"'{excerpt(role)}' is not a kind of column. Choose from {', '.join(ROLES)}.")
        if role in _SINGLE and len(indices) > 1:
            raise InputError(f"Only one column can be the {role}.")
    plus, minus, both = (given.get(role, []) for role in ("plus", "minus", "error"))
    if "value" not in given:
        raise InputError("One column must be the value.")
    if len(plus) != len(minus) or ("upper" in given) != ("lower" in given):
        raise InputError("Each upper error or end needs a lower one to go with it.")
    if "upper" in given and (plus or both):
        raise InputError("Give either errors or the ends of an interval, not both.")
    errors = [*zip(plus, minus, strict=True), *((index, index) for index in both)]
    return Layout({role: indices[0] for role, indices in given.items() if role in _SINGLE}, errors)


def find_layout(table: Table, quantity: int | None = None) -> Layout:
    """The layout that the headings and cells leave no doubt about. `quantity` names the value column."""
    if table.kind == "lines":
        return Layout({"label": 0, "value": 1})
    return _Finder(table).find(quantity)


def quantities(table: Table) -> list[int]:
    """The columns that could be the value, because they have errors."""
    return [1] if table.kind == "lines" else _Finder(table).quantities()


class _Finder:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.headings = [read_heading(text) for text in table.headings] or [Heading("", "")] * table.width
        self.cells = [table.column(index) for index in range(table.width)]
        columns = list(enumerate(self.cells))
        numbers = [sum(bool(NUMBER.fullmatch(cell)) for cell in cells) for cells in self.cells]
        self.whole = [i for i, cells in columns if numbers[i] < len(cells) and any(map(is_quote, cells[:10]))]
        self.numeric = [i for i, cells in columns if 2 * numbers[i] >= len(cells) > 0 and i not in self.whole]
        sided = [(i, h) for i, h in enumerate(self.headings) if h.role in ("plus", "minus", "error", "e_")]
        # A column that others name as their quantity is a value, even if it is called "sigma".
        stems = {heading.stem for _, heading in sided} - {""}
        self.errors = [(i, h) for i, h in sided if (h.stem or h.key not in stems) and i not in self.whole]
        self.plain = [i for i in range(table.width) if i not in dict(self.errors)]

    def quantities(self) -> list[int]:
        stems = {heading.stem for _, heading in self.errors} - {""}
        found = [index for index in self.plain if self.headings[index].key in stems or index in self.whole]
        named = [index for index in self.plain if self.headings[index].role == "value"]
        loose = any(not heading.stem for _, heading in self.errors)
        return sorted({*found, *named}) if loose or not found else found

    def find(self, quantity: int | None) -> Layout:
        free = [index for index in self.numeric if index in self.plain and not self.headings[index].role]
        choices = [quantity] if quantity is not None else self.quantities() or (free if self.errors else [])
        if not choices:
            return self.by_signs(free)
        layout = self.around(choices[0])
        if len(choices) > 1:
            names = listing([excerpt(self.table.column_name(index)) for index in choices])
            raise UnclearColumnsError(f"More than one column could be the value: {names}.", layout)
        if choices[0] not in self.whole:
            self.add_errors(layout)
        elif any(heading.stem in ("", self.headings[choices[0]].key) for _, heading in self.errors):
            raise UnclearColumnsError("There are errors both in the value column and beside it.", layout)
        return layout

    def around(self, value: int) -> Layout:
        """The value, with the columns that are not errors."""
        layout, key = Layout({"value": value}), self.headings[value].key
        for index, heading in enumerate(self.headings):
            ours = heading.role != "model" or any(cell in MODELS for cell in self.cells[index])
            if heading.role in _SINGLE and index != value and heading.stem in ("", key) and ours:
                layout.columns.setdefault(heading.role, index)
        taken = {*layout.columns.values(), *self.numeric, *self.whole}
        if text := [index for index in self.plain if self.cells[index] and index not in taken]:
            layout.columns.setdefault("label", text[0])
        return layout

    def add_errors(self, layout: Layout) -> None:
        value = layout.columns["value"]
        keys = {self.headings[index].key for index in self.plain}
        own = [(i, h) for i, h in self.errors if h.stem == self.headings[value].key != ""]
        strays = [(i, h) for i, h in self.errors if h.stem and h.stem not in keys]
        # An error column that belongs to no other quantity is never passed over.
        own += [(i, h) for i, h in strays if not h.doubt and (h.component or not own)]
        own += [(i, h) for i, h in self.errors if not h.stem]
        own = own or strays
        own = [(i, h) for i, h in own if h.doubt != "likely"] or own
        components = list(dict.fromkeys(heading.component for _, heading in own))
        clear = bool(own) and not (len(components) > 1 and {"", "tot"}.intersection(components))
        for component in components:
            sides = sorted((h.role, i) for i, h in own if h.component == component)
            roles = [role for role, _ in sides]
            if roles in (["minus", "plus"], ["e_", "plus"], ["error"], ["e_"]):
                layout.errors.append((sides[-1][1], sides[0][1]))
            else:
                clear = False
        if not own and (signed := self.signed_pair([index for index in self.numeric if index > value])):
            layout.errors.append(signed)
        elif not clear:
            name = excerpt(self.table.column_name(value))
            raise UnclearColumnsError(f"It is not clear which columns hold the errors of {name}.", layout)
        doubts = {heading.doubt for _, heading in own}
        if "likely" in doubts or ("maybe" in doubts and self.brackets(value, *layout.errors[0])):
            upper, lower = layout.errors[0]
            if self.brackets(value, upper, lower):
                layout = Layout(layout.columns | {"upper": upper, "lower": lower})
            names = listing([excerpt(self.table.column_name(index)) for index in (lower, upper)])
            raise UnclearColumnsError(f"The columns {names} could be errors or the ends of an interval.", layout)

    def brackets(self, value: int, upper: int, lower: int) -> bool:
        """Whether the two columns lie on either side of the value, as interval ends do, in half the rows."""
        verdicts = []
        for row in self.table.rows[:SAMPLE]:
            try:
                low, mid, high = (read_number(row.cells[index], "") for index in (lower, value, upper))
            except (InputError, IndexError):
                continue
            verdicts.append(low <= mid <= high)
        return 2 * sum(verdicts) >= len(verdicts)

    def signed_pair(self, columns: list[int]) -> tuple[int, int] | None:
        """Of exactly two columns, the one written with + and the one with -. Or one written with ±."""
        signs = {"".join(sorted({cell.lstrip("$ ")[0] for cell in self.cells[i]})): i for i in columns}
        signs = {sign.replace("−", "-").replace("–", "-"): index for sign, index in signs.items()}
        if len(columns) == 2 and signs.keys() == {"+", "-"}:
            return signs["+"], signs["-"]
        return (columns[0], columns[0]) if len(columns) == 1 and signs.keys() == {"±"} else None

    def by_signs(self, numeric: list[int]) -> Layout:
        """For a table whose headings, if it has any, say nothing."""
        if not numeric:
            raise UnclearColumnsError("No column of values was found.", Layout())
        layout = self.around(numeric[0])
        if signed := self.signed_pair(numeric[1:]):
            layout.errors.append(signed)
            return layout
        if len(numeric) > 1:
            layout.errors.append((numeric[1], numeric[min(2, len(numeric) - 1)]))
        raise UnclearColumnsError(
            "Nothing says which columns are the value, the upper error and the lower error.", layout
        )
