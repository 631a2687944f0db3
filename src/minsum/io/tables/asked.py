"""What the user says of the columns: which is which, and what their words stand for."""

from minsum.io.cells import listing, quoted
from minsum.io.headers import JOBS
from minsum.io.table import Reading, Row

IGNORE = "ignore"
"""Stands where a field would, for columns that the user has seen and does not want."""


def asked_for(reading: Reading) -> dict[str, str]:
    """Return the text that the user gave for each field; "" means that it has no column."""
    asked = {}
    for key, header in (reading.options.columns or {}).items():
        field = IGNORE if key == IGNORE else field_named(str(key), "columns", reading)
        if field in reading.vocabulary.spellings or field == IGNORE:
            asked[field] = "" if header is None else str(header).strip()
    return asked


def field_named(key: str, option: str, reading: Reading) -> str:
    vocabulary = JOBS if reading.is_of_jobs else reading.vocabulary
    if (field := vocabulary.field_of(key)) is None:
        fields = ", ".join(vocabulary.spellings)
        raise reading.error(f"{reading.option(option)} takes the fields {fields}, not {key!r}")
    return field


def mapped_words(reading: Reading) -> dict[str, dict[str, object]]:
    """Return, for each field, what the user's words stand for."""
    return {
        field_named(str(key), "map", reading): {
            str(word).strip().casefold(): value for word, value in words.items()
        }
        for key, words in (reading.options.map or {}).items()
    }


def no_required_column(headers: Row, reading: Reading) -> str:
    field = reading.vocabulary.required[0]
    if text := asked_for(reading).get(field):
        cause = f"no column is headed {quoted(text)}, as asked for {field}"
        return f"{cause}; the headers are {listing(headers)}"
    return (
        f"no column of {field}s among the headers {listing(headers)}; head one {field!r}, "
        f"or point to it with {reading.column_option(field)}"
    )
