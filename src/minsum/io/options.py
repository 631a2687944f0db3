"""What a user can say about a file that does not explain itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from minsum.core.errors import InputError
from minsum.io.units import SECONDS, unit_named
from minsum.io.zones import zone_named
from minsum.toolkit.arguments import argument

FORMATS = ("csv", "json", "excel", "parquet", "swf", "orlib", "geiger", "cicirello")
DECIMAL_MARKS = (".", ",")
DATE_ORDERS = ("dmy", "mdy", "ymd")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The keyword arguments of `minsum.read`, where they are explained.

    With `ignore_rules`, the workshop's rules are warned of and left out, readable or not.
    """

    first: int | None = None
    instance: int | None = None
    jobs_per_instance: int | None = None
    columns: Mapping[str, str] | None = None
    header: Sequence[str] | None = None
    map: Mapping[str, Mapping[object, object]] | None = None
    format: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    unit: str | None = None
    start: str | None = None
    due_time: str | None = None
    timezone: str | None = None
    strict: bool = False
    setups: object = None
    current_family: str | None = None
    hours: str | None = None
    breaks: object = None
    now: str | None = None
    ignore_rules: bool = False

    def __post_init__(self) -> None:
        for name, least in (("first", 0), ("instance", 1), ("jobs_per_instance", 1)):
            value = getattr(self, name)
            if value is not None and not (hasattr(value, "__index__") and value >= least):
                raise _wrong(name, f"be a whole number from {least}, not {value!r}")
        choices = {"format": FORMATS, "decimal": DECIMAL_MARKS, "date_order": DATE_ORDERS}
        for name, allowed in choices.items():
            if (value := getattr(self, name)) not in (None, *allowed):
                raise _wrong(name, f"be one of {', '.join(map(repr, allowed))}, not {value!r}")
        if not isinstance(self.columns, Mapping | None):
            raise _wrong("columns", "map fields to headers, as in {'duration': 'Dauer'}")
        maps = [self.map, *self.map.values()] if isinstance(self.map, Mapping) else [self.map]
        if self.map is not None and not all(isinstance(words, Mapping) for words in maps):
            raise _wrong("map", "give each field its words, as in {'weight': {'rush': 10}}")
        if self.header is not None:
            names = self.header.split(",") if isinstance(self.header, str) else self.header
            if not isinstance(names, Sequence) or not any(names):
                raise _wrong("header", "name the columns in their order")
            object.__setattr__(self, "header", tuple(str(name or "").strip() for name in names))
        if self.unit is not None:
            if (unit := unit_named(str(self.unit))) not in SECONDS:
                raise _wrong("unit", f"be one of {', '.join(SECONDS)}, not {self.unit!r}")
            object.__setattr__(self, "unit", unit)
        for name in ("start", "due_time", "timezone", "now"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, str(value).strip())
        if self.timezone is not None:
            try:
                zone_named(self.timezone)
            except InputError as error:
                raise InputError(f"{argument('timezone')}: {error}") from None

    def stated(self) -> set[str]:
        """Return the names of the options that say something."""
        unsaid = {name for name, value in vars(self).items() if value is None or value is False}
        return vars(self).keys() - unsaid - {n for n in ("columns", "map") if not getattr(self, n)}


def _wrong(name: str, demand: str) -> InputError:
    return InputError(f"{argument(name)} must {demand}")
