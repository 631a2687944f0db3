"""What a user can say about a file that does not explain itself."""

from collections.abc import Mapping
from dataclasses import dataclass

from minsum.core.errors import InputError
from minsum.io.units import SECONDS, unit_named

FORMATS = ("csv", "json", "excel", "swf", "orlib", "geiger")
DECIMAL_MARKS = (".", ",")
DATE_ORDERS = ("dmy", "mdy", "ymd")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The keyword arguments of `minsum.read`, where they are explained."""

    first: int | None = None
    instance: int | None = None
    jobs_per_instance: int | None = None
    columns: Mapping[str, str] | None = None
    format: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    unit: str | None = None
    start: str | None = None

    def __post_init__(self) -> None:
        for name, least in (("first", 0), ("instance", 1), ("jobs_per_instance", 1)):
            value = getattr(self, name)
            if value is not None and not (hasattr(value, "__index__") and value >= least):
                raise InputError(f"{name} must be a whole number from {least}, not {value!r}")
        choices = {"format": FORMATS, "decimal": DECIMAL_MARKS, "date_order": DATE_ORDERS}
        for name, allowed in choices.items():
            if (value := getattr(self, name)) not in (None, *allowed):
                listed = ", ".join(map(repr, allowed))
                raise InputError(f"{name} must be one of {listed}, not {value!r}")
        if not isinstance(self.columns, Mapping | None):
            raise InputError("columns must map fields to headers, as in {'duration': 'Dauer'}")
        if self.unit is not None:
            if (unit := unit_named(str(self.unit))) not in SECONDS:
                raise InputError(f"unit must be one of {', '.join(SECONDS)}, not {self.unit!r}")
            object.__setattr__(self, "unit", unit)
