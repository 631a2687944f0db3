"""A result's runs as Python values: records, or a pandas frame."""

import datetime as dt
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, cast

from minsum.core.errors import InputError
from minsum.core.numbers import Exact
from minsum.core.objectives import OBJECTIVES
from minsum.io.clock import Clock, clock_of
from minsum.io.details import details_of, setups_of
from minsum.results import Displayed, RunRecord
from minsum.toolkit.placing import starts_and_ends

_TIMES = ("start", "end", "due")


def as_records(result: Displayed) -> list[RunRecord]:
    columns = _columns(result)
    rows = zip(*columns.values(), strict=True)
    return [cast(RunRecord, dict(zip(columns, row, strict=True))) for row in rows]


def as_frame(result: Displayed) -> Any:
    """Give each column a type that pandas computes with, so a fraction becomes a float."""
    import pandas  # type: ignore[import-untyped,import-not-found,unused-ignore]

    clock, columns = clock_of(result.instance), _columns(result)
    frame = pandas.DataFrame({"name": pandas.Series(columns.pop("name"), dtype=str)})
    for title, values in columns.items():
        if title not in _TIMES or clock.origin is None:
            numbers = [float(value) if type(value) is Fraction else value for value in values]
            frame[title] = pandas.Series(numbers, dtype=float if None in numbers else None)
        elif not clock.origin.has_date:
            frame[title] = pandas.to_timedelta(pandas.Series(values, dtype=object))
        elif clock.origin.zone is None:
            frame[title] = pandas.to_datetime(pandas.Series(values, dtype=object))
        else:
            # A column has one zone, though its dates may have several offsets.
            zone = clock.timezone or dt.timezone(dt.timedelta(seconds=clock.origin.zone))
            in_utc = pandas.to_datetime(pandas.Series(values, dtype=object), utc=True)
            frame[title] = in_utc.dt.tz_convert(zone)
    return frame


def _columns(result: Displayed) -> dict[str, Sequence[object]]:
    schedule, clock = result.schedule, clock_of(result.instance)
    details = details_of(result.instance, OBJECTIVES[result.objective], schedule)
    times = zip(_TIMES, (*starts_and_ends(schedule), details.due), strict=True)
    instance = result.instance
    has_setups = instance.setups is not None or any(job.setup for job in instance)
    return {
        "name": schedule.names,
        "machine": schedule.machine,
        **{title: [_in_python(clock, time) for time in column] for title, column in times},
        "late_by": details.late_by,
        "cost": details.cost,
        **({"setup": setups_of(instance, schedule, details)} if has_setups else {}),
    }


def _in_python(clock: Clock, time: Exact | None) -> Exact | dt.datetime | dt.timedelta | None:
    """A clock time without a date may pass 24:00, so it becomes the time since midnight."""
    if time is None or (moment := clock.moment_at(time)) is None:
        return None if time is None else clock.stated(time)
    try:
        local = dt.timedelta(microseconds=round((moment.seconds + (moment.zone or 0)) * 10**6))
        if not moment.has_date:
            return local
        zone = None if moment.zone is None else dt.timezone(dt.timedelta(seconds=moment.zone))
        return (dt.datetime.min + local).replace(tzinfo=zone)
    except OverflowError:
        raise InputError(
            f"{clock.show_length(time)} after the start is beyond the year 9999, so it is no "
            "datetime; the runs of the schedule have the times as numbers"
        ) from None
