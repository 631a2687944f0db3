"""The types of what can be read. Other libraries' objects are known by an attribute of theirs."""

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import IO, Any, Protocol

from minsum.core.model import Job
from minsum.core.schedule import Run


class _Frame(Protocol):
    """A data frame of pandas or Polars."""

    @property
    def columns(self) -> object: ...


class _ShopModel(Protocol):
    """A `Model`, `ProblemData` or `Solution` of PyJobShop."""

    @property
    def tasks(self) -> object: ...


class _ShopResult(Protocol):
    @property
    def best(self) -> _ShopModel: ...


TableSource = (
    str
    | PathLike[str]
    | bytes
    | IO[str]
    | IO[bytes]
    | Mapping[Any, object]
    | Iterable[Iterable[object]]
    | _Frame
    | _ShopModel
)
"""A path, a file or its bytes; named columns; records or rows; or another library's table."""

JobsSource = Iterable[Job] | TableSource
"""An `Instance` is an iterable of jobs too."""

ScheduleSource = Iterable[Run] | Iterable[str] | Iterable[int] | TableSource | _ShopResult
"""A `Schedule` is an iterable of runs too. Names alone are an order."""
