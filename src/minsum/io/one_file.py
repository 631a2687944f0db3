"""The one-file form of an instance: JSON that holds the jobs, the rules and the clock."""

import json
import re
from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, Literal

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    ValidationError,
    WithJsonSchema,
)

from minsum.core.errors import InputError
from minsum.core.model import Instance, Job
from minsum.core.numbers import MAX_DIGITS, Exact, exact, show
from minsum.core.objectives import ObjectiveName
from minsum.io.cells import quoted
from minsum.io.clock import Clock, LoadedInstance, clock_of, objective_of
from minsum.io.dates import Moment, in_zone, moments_in, write_moment
from minsum.io.formats.records import unique_members
from minsum.io.table import Reading
from minsum.io.units import SECONDS
from minsum.io.zones import zone_named

_DIGITS = f"[0-9]{{1,{MAX_DIGITS}}}"
_AMOUNT = rf"^{_DIGITS}(\.{_DIGITS}|/(?!0){_DIGITS})?$"
_SAFE_INTEGER = 2**53


def _amount(value: object) -> Exact:
    if (type(value) is int and value >= 0) or (
        isinstance(value, str) and re.fullmatch(_AMOUNT, value)
    ):
        return exact(value)
    raise ValueError('expected a number from 0: an integer, or a string such as "1.5" or "7/3"')


def _stored(amount: Exact) -> int | str:
    return int(amount) if amount.denominator == 1 and amount < _SAFE_INTEGER else str(amount)


Amount = Annotated[
    Any,
    PlainValidator(_amount),
    PlainSerializer(_stored),
    WithJsonSchema(
        {"anyOf": [{"type": "integer", "minimum": 0}, {"type": "string", "pattern": _AMOUNT}]}
    ),
]


class _Record(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class StoredJob(_Record):
    """A job. Its times count in the unit, from the origin."""

    name: str = Field(min_length=1)
    duration: Amount
    release: Amount = 0
    weight: Amount = 1
    due: Amount | None = None
    page: str | None = None
    family: str | None = None
    setup: Amount = 0
    after: list[str] = []
    latest_end: Amount | None = None
    fixed_start: Amount | None = None
    unbroken: bool = False


class StoredSetup(_Record):
    """The changeover from one family to another. From null, it is that of the first job."""

    source: str | None = Field(alias="from")
    to: str
    time: Amount


class StoredBreak(_Record):
    """A stretch of time in which the machine stands."""

    start: Amount
    end: Amount


class StoredInstance(_Record):
    """Jobs for one machine, with its rules. Numbers are exact: integers, or strings as "7/3"."""

    format: Literal["minsum-instance"]
    version: Literal[1]
    unit: str | None = Field(None, description="The unit of all times, such as min.")
    origin: str | None = Field(
        None, description="What time 0 is shown as: a date, a time of day, or a negative number."
    )
    timezone: str | None = Field(None, description="The zone that dates are shown in.")
    offsets: list[str] = Field([], description="Dates from which their own offset is shown.")
    hours: str | None = Field(None, description="The working hours that some breaks come from.")
    jobs: list[StoredJob] = Field(fail_fast=True)
    setups: list[StoredSetup] | None = None
    breaks: list[StoredBreak] = []
    now: Amount = 0
    current_family: str | None = None
    objective: ObjectiveName | None = Field(None, description="Used unless another is asked for.")


def dump_instance(instance: Instance) -> str:
    """Return the JSON text, with a line for each job, setup and break."""
    clock = clock_of(instance)
    pairs = (instance.setups or {}).items()
    setups = [StoredSetup.model_construct(source=a, to=b, time=time) for (a, b), time in pairs]
    stored = StoredInstance.model_construct(
        format="minsum-instance",
        version=1,
        unit=clock.unit,
        origin=_written(clock.origin)
        if clock.origin
        else f"-{clock.shift}"
        if clock.shift
        else None,
        timezone=clock.timezone,
        offsets=[*map(_written, clock.offsets)],
        hours=getattr(instance, "hours", None),
        jobs=[*map(_stored_job, instance)],
        setups=None if instance.setups is None else setups,
        breaks=[
            StoredBreak.model_construct(start=start, end=end) for start, end in instance.breaks
        ],
        now=instance.now,
        current_family=instance.current_family,
        objective=objective_of(instance, None),
    )
    members, unset = [], None if stored.objective else {"objective"}
    for key, value in stored.model_dump(by_alias=True, exclude=unset).items():
        is_long = isinstance(value, list) and value
        text = (
            "[\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]"
            if is_long
            else json.dumps(value)
        )
        members.append(f' "{key}": {text}')
    return "{\n" + ",\n".join(members) + "\n}\n"


def _stored_job(job: Job) -> StoredJob:
    renamed = {"release": job.release_date, "due": job.due_date, "after": [*job.after]}
    same = {key: getattr(job, key) for key in StoredJob.model_fields.keys() - renamed.keys()}
    values: dict[str, Any] = same | renamed
    return StoredJob.model_construct(**values)


def _written(moment: Moment) -> str:
    """Write a moment exactly, with its fraction of a second."""
    whole, part = divmod(moment.seconds, 1)
    text = write_moment(moment._replace(seconds=whole), with_seconds=True) or ""
    return re.sub(r":\d\d:\d\d", lambda time: time[0] + show(part)[1:], text, count=1)


def instance_in(content: object, reading: Reading) -> LoadedInstance | None:
    """Return the instance, if this text or decoded JSON is in the one-file form."""
    if isinstance(content, str) and content.lstrip()[:1] == "{":
        reading.check_size(0, content.count(",") // 2)
        try:
            content = json.loads(
                content, object_pairs_hook=partial(unique_members, reading=reading)
            )
        except InputError:
            raise
        except (ValueError, RecursionError):
            return None
    if not isinstance(content, Mapping) or content.get("format") != "minsum-instance":
        return None
    try:
        stored = StoredInstance.model_validate(dict(content))
    except ValidationError as error:
        first = error.errors()[0]
        place = ", ".join(
            f"item {at + 1}" if isinstance(at, int) else quoted(at) for at in first["loc"]
        )
        raise reading.error(f"at {place}: {first['msg'].removeprefix('Value error, ')}") from None
    try:
        return _loaded(stored)
    except InputError as error:
        raise reading.error(str(error)) from None


def _loaded(stored: StoredInstance) -> LoadedInstance:
    def job(record: StoredJob) -> Job:
        values = dict(vars(record))
        return Job(release_date=values.pop("release"), due_date=values.pop("due"), **values)

    setups = None
    if stored.setups is not None:
        setups = {(setup.source, setup.to): setup.time for setup in stored.setups}
        if len(setups) < len(stored.setups):
            raise InputError("the setups state a changeover twice")
    return LoadedInstance(
        map(job, stored.jobs),
        _clock(stored),
        {},
        hours=stored.hours,
        objective=stored.objective,
        setups=setups,
        breaks=[(stand.start, stand.end) for stand in stored.breaks],
        now=stored.now,
        current_family=stored.current_family,
    )


def _clock(stored: StoredInstance) -> Clock:
    if stored.origin is None:
        return Clock(stored.unit)
    if stored.origin.startswith("-"):
        return Clock(stored.unit, shift=-exact(stored.origin))
    if stored.unit not in SECONDS:
        raise InputError(f"with an origin, the unit must be one of {', '.join(SECONDS)}")
    origin, *offsets = map(_moment, (stored.origin, *stored.offsets))
    if stored.timezone is not None:
        zone = zone_named(stored.timezone)
        origin = origin if origin.zone is not None else in_zone(origin, zone)
    return Clock(stored.unit, origin, stored.timezone, tuple(offsets))


def _moment(text: str) -> Moment:
    if (moment := moments_in(text).get("")) is None:
        raise InputError(f"{quoted(text)} is not a date such as '2024-03-01 08:00'")
    return moment._replace(is_whole_day=False)
