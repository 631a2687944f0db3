"""Parquet files, through arro3, a small binding of Apache Arrow's Rust library."""

import io
import struct
from typing import Any

from arro3.core import DataType
from arro3.io import read_parquet as batches_in

from minsum.io.formats.records import read_columns
from minsum.io.formats.spreadsheets import reading_a
from minsum.io.table import Grid, Reading

_PANDAS_INDEX = "__index_level_0__"


def read_parquet(data: bytes, reading: Reading) -> list[Grid]:
    with reading_a("Parquet file", reading):
        batches = batches_in(io.BytesIO(data))
        names = batches.schema.names
        columns: list[list[object]] = [[] for _ in names]
        count = 0
        for batch in batches:
            count += batch.num_rows
            reading.check_size(count, count * len(names))
            for column, array in zip(columns, batch.columns, strict=True):
                column += _values(array)
    named = [*zip(names, columns, strict=True)]
    # Like a data frame's, an index of text holds the names.
    index = [
        ("", cells)
        for name, cells in named
        if name == _PANDAS_INDEX and isinstance(next(iter(cells), 0), str)
    ]
    return [read_columns(index + [pair for pair in named if pair[0] != _PANDAS_INDEX], reading)]


def _values(array: Any) -> list[object]:
    values: list[Any] = array.to_pylist()
    if DataType.is_float32(array.type):
        return [value and _shortest(value) for value in values]
    return values


def _shortest(single: float) -> float:
    """Return 0.1 for the number of single precision that stands for it."""
    shorter = (float(f"{single:.{digits}g}") for digits in range(1, 9))
    packed = struct.pack("f", single)
    return next((n for n in shorter if abs(n) < 3e38 and struct.pack("f", n) == packed), single)
