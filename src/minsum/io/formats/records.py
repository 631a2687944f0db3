"""Values that have a structure of their own: JSON, lists of dicts, and data frames."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, replace
from functools import partial
from itertools import islice, pairwise
from typing import Any

from minsum.core.model import Job
from minsum.io.cells import Numeral, cell_of, listing, quoted
from minsum.io.limits import MAX_NESTING, MAX_ROWS
from minsum.io.table import Grid, Reading, Row
from minsum.io.units import unit_named

JSON_START = re.compile(r'\s*+(?>//.*\s*)*+(\{\s*["}]|\[\s*([{\["\]]|-?\d[\d.]*\s*(,|\]\s*$)))')

_COMMENTS = re.compile(r"\A(\s*//.*)+")
_SPACE = re.compile(r"\s*")


def read_json(text: str, reading: Reading) -> Grid:
    """Read one JSON document, or one a line."""
    reading.check_size(text.count("{") + text.count("[") - MAX_NESTING, text.count(","))
    text = _COMMENTS.sub(lambda comments: "\n" * comments[0].count("\n"), text)

    decoder = json.JSONDecoder(
        object_pairs_hook=partial(unique_members, reading=reading),
        parse_int=str,
        parse_float=lambda digits: Numeral(digits.removesuffix(".0")),
        parse_constant=str,
    )
    documents: list[object] = []
    at = len(text) - len(text.lstrip())
    try:
        while at < len(text):
            document, at = decoder.raw_decode(text, at)
            documents.append(document)
            reading.check_size(len(documents))
            at = space.end() if (space := _SPACE.match(text, at)) else at
        is_shallow = _is_shallow(documents)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        is_comma = text[: error.pos].rstrip().endswith(",") and text[error.pos :][:1] in "]}"
        cause = "a comma has nothing after it" if is_comma else error.msg.removesuffix(" at")
        raise reading.error(f"it is not valid JSON at {place}: {cause}") from None
    except RecursionError:
        is_shallow = False
    if not is_shallow:
        raise reading.error(f"it is nested deeper than the limit of {MAX_NESTING} levels")
    return read_value(documents[0] if len(documents) == 1 else documents, reading)


def unique_members(pairs: list[tuple[str, object]], reading: Reading) -> dict[str, object]:
    if len(result := dict(pairs)) < len(pairs):
        keys = sorted(key for key, _ in pairs)
        twice = next(key for key, after in pairwise(keys) if key == after)
        raise reading.error(f"an object has the key {quoted(twice)} twice")
    return result


def _is_shallow(level: list[object]) -> bool:
    for _ in range(MAX_NESTING + 1):
        groups = (
            v.values() if isinstance(v, dict) else v for v in level if isinstance(v, list | dict)
        )
        level = [item for group in groups for item in group if isinstance(item, list | dict)]
        if not level:
            return True
    return False


def read_value(value: Any, reading: Reading) -> Grid:
    """Read records, rows, named columns or a data frame."""
    if hasattr(value, "iloc") and hasattr(value, "columns"):
        return _pandas_frame(value, reading)
    if hasattr(value, "iloc") and value.index.dtype.kind == "O":
        return _mapping(value.to_dict(), reading)
    if hasattr(value, "collect_schema"):
        return read_columns(value.lazy().collect().to_dict(as_series=False).items(), reading)
    if isinstance(value, Mapping):
        return _mapping(value, reading)
    if isinstance(value, str) or not isinstance(value, Iterable):
        subject = reading.vocabulary.subject
        raise reading.error(f"expected a table of the {subject}, not {quoted(cell_of(value))}")
    items = list(islice(value, MAX_ROWS + 1))
    reading.check_size(len(items))
    items = [_stated(item) if isinstance(item, Job) else item for item in items]
    items = [item._asdict() if hasattr(item, "_asdict") else item for item in items]
    is_record = [isinstance(item, Mapping) for item in items]
    if all(is_record):
        return _records(items, reading)
    if any(is_record):
        stray = is_record.index(False)
        raise reading.error(f"item {stray + 1} is {quoted(cell_of(items[stray]))}, not a record")
    if not any(map(_is_list, items)) and not reading.is_of_jobs:
        return read_columns([("name", items)], reading)
    return Grid([[*map(cell_of, item if _is_list(item) else [item])] for item in items])


def _stated(job: Job) -> dict[str, object]:
    """Return a job's fields, without the rules that it leaves at their defaults."""
    values = ((field, getattr(job, field.name)) for field in fields(job))
    return {field.name: value for field, value in values if value != field.default}


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _records(records: Sequence[Mapping[object, object]], reading: Reading) -> Grid:
    keys = list(dict.fromkeys(key for record in records for key in record))
    reading.check_size(len(records), len(records) * len(keys))
    rows: list[Row] = [[*map(cell_of, keys)] if records else reading.vocabulary.required[:1]]
    rows += [[cell_of(record.get(key)) for key in keys] for record in records]
    return Grid(rows, keyed=True)


def read_columns(named: Iterable[tuple[object, Iterable[object]]], reading: Reading) -> Grid:
    columns = [[cell_of(key), *map(cell_of, islice(cells, MAX_ROWS + 1))] for key, cells in named]
    for column in columns:
        reading.check_size(len(column) - 1)
        if len(column) != len(columns[0]):
            both = f"{quoted(columns[0][0])} and {quoted(column[0])}"
            raise reading.error(f"the columns {both} differ in length")
    return Grid(list(zip(*columns, strict=True)) or [reading.vocabulary.required[:1]], keyed=True)


def _pandas_frame(frame: Any, reading: Reading) -> Grid:
    columns = [(key, frame.iloc[:, at].array) for at, key in enumerate(frame.columns)]
    if frame.index.name is not None or frame.index.dtype.kind == "O":
        columns.insert(0, (frame.index.name, frame.index))
    return read_columns(columns, reading)


def _mapping(value: Mapping[Any, Any], reading: Reading) -> Grid:
    vocabulary, asked = reading.vocabulary, (reading.options.columns or {}).values()
    known = [key for key in value if key in asked or vocabulary.meanings(str(key))]
    tables = [key for key in value if str(key).lower() == vocabulary.subject] or [
        key for key, item in value.items() if isinstance(item, list) and _holds_records(item)
    ]
    tables = [key for key in tables if _is_list(value[key]) or isinstance(value[key], Mapping)]
    has_required = any(
        key in asked or vocabulary.meanings(str(key))[0][1] in vocabulary.required for key in known
    )
    lists = {key: item for key, item in value.items() if _is_list(item)}
    if "columns" in lists and "data" in lists:
        return read_value([value["columns"], *value["data"]], reading)
    if len(tables) == 1 and (len(known) < 2 or _holds_records(value[tables[0]])):
        unit = unit_named(cell_of(value.get("unit")))
        others = [str(key) for key in lists if key != tables[0] and any(True for _ in lists[key])]
        if others and reading.is_of_jobs:
            reading.warn(f"beside {quoted(str(tables[0]))}, it holds {listing(others)}, left out")
            reading.left_out += [f"the list {quoted(key)}" for key in others]
        return replace(read_value(value[tables[0]], reading), unit=unit)
    if len(tables) > 1 and not has_required:
        raise reading.error(f"it holds several lists; call the right one {vocabulary.subject!r}")
    if lists:
        if single := [str(key) for key in known if key not in lists and value[key] is not None]:
            reading.warn(f"{listing(single)} is left out, since it is no list as the others are")
        return read_columns(lists.items(), reading)
    if value and all(isinstance(item, Mapping) for item in value.values()):
        if has_required and len(known) * 2 >= len(value):
            entries = dict.fromkeys(entry for column in value.values() for entry in column)
            return read_columns(((key, map(value[key].get, entries)) for key in value), reading)
        return _records([{"name": name, **item} for name, item in value.items()], reading)
    if not reading.is_of_jobs and not (has_required and len(known) == len(value) > 1):
        return read_columns([("name", value), ("start", value.values())], reading)
    return _records([value], reading)


def _holds_records(items: object) -> bool:
    return isinstance(items, list) and bool(items) and isinstance(items[0], Mapping)
