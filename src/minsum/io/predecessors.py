"""The column `after`: lists of names, or of the numbers by which a project plan links its rows."""

import re
from collections.abc import Mapping, Sequence

from minsum.core.errors import InputError
from minsum.io.cells import Listed, as_name, quoted
from minsum.io.headings import heading_of
from minsum.io.table import Table
from minsum.io.times import NOTHING

_ID_KEYS = ("id", "taskid", "jobid", "#", "no", "nr", "number", "index", "row", "activity", "code")
_LINK = re.compile(r"(\d+) ?(FS|SS|FF|SF) ?([-+].*)?", re.IGNORECASE)


def predecessors_in(table: Table, names: Sequence[str]) -> list[tuple[str, ...]]:
    known = dict(zip(names, names, strict=True))
    by_id = _by_id(table, names)

    def parse(cell: str) -> tuple[str, ...]:
        items = cell.items if isinstance(cell, Listed) else _split(as_name(cell), known)
        return tuple(filter(None, (resolve(as_name(item)) for item in items)))

    def resolve(item: str) -> str | None:
        if item in known:
            return item
        if link := _LINK.fullmatch(item):
            if link[2].upper() != "FS" or re.search("[1-9]", link[3] or ""):
                cause = "minsum knows only links from an end to a start, without a lag"
                raise InputError(f"{quoted(item)} cannot be kept: {cause}")
            item = link[1]
        # A data frame turns a column of numbers with gaps into floats.
        item = item.removesuffix(".0")
        if (name := known.get(item) or by_id.get(item)) or item.lower() in (*NOTHING, "", "0"):
            return name
        if len(alike := [name for name in names if name.casefold() == item.casefold()]) == 1:
            return alike[0]
        first = table.reading.options.first
        raise InputError(
            f"{quoted(item)} is not among the {f'first {first} ' if first else ''}jobs"
        )

    return [before or () for before in table.parse("after", parse)]


def _split(cell: str, known: Mapping[str, str]) -> list[str]:
    """Split a list, but not a name that holds a comma or a space."""
    if cell in known:
        return [cell]
    for separator in (";", "\n", ","):
        if separator in cell:
            return [item for part in cell.split(separator) for item in _split(part.strip(), known)]
    words = cell.strip("[]").replace("|", " ").split()
    words = [word.strip("'\"") for word in words]
    return (
        words if all(word in known or word.isdigit() for word in words) else [cell.strip("[]'\"")]
    )


def _by_id(table: Table, names: Sequence[str]) -> dict[str, str]:
    """Return the job that each entry of an unused column of ids stands for."""
    for header, cells in table.extra.items():
        if heading_of(header).key in _ID_KEYS and len(set(cells)) == len(names):
            return dict(zip(cells, names, strict=True))
    # Without ids, a plan numbers its rows. That is lost once a row is missing among them.
    links = set(re.findall(r"[^\W_]+", " ".join(table.columns["after"].cells)))
    if not links or not all(re.fullmatch(r"\d+(FS)?", link) for link in links):
        return {}
    first, last = table.numbers[0], table.numbers[-1]
    is_first_missing = f"{table.noun} {first - 1}:" in " ".join(table.reading.left_out)
    has_all_rows = last - first == len(names) - 1 and not is_first_missing
    if has_all_rows and not any(name[:1].isdigit() for name in names):
        header = quoted(table.columns["after"].header)
        table.reading.warn(f"the numbers under {header} are read as positions of jobs, from 1")
        return {str(position): name for position, name in enumerate(names, start=1)}
    return {}
