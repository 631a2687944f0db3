"""The rules that come with a table of jobs: from options, further sheets or the format itself."""

from collections.abc import Iterable, Sequence
from typing import Any

from minsum.core.errors import InputError, RuleError
from minsum.core.job import Job
from minsum.core.model import Instance
from minsum.core.numbers import Exact, quotient
from minsum.core.rules.columns import Changeovers, family_of
from minsum.io.cells import listing, quoted
from minsum.io.clock import Clock, LoadedInstance
from minsum.io.dates import Moment
from minsum.io.headers import JOBS, RULE_FIELDS
from minsum.io.rules import breaks, setups
from minsum.io.rules.families import Families
from minsum.io.rules.horizon import written_out
from minsum.io.rules.hours import EXAMPLE, Hours, Stretch, hours_in
from minsum.io.rules.sides import sheets_of, side_from
from minsum.io.table import Reading

OPTIONS = ("setups", "current_family", "hours", "breaks", "now")
_TABLES = ("setups", "breaks")


class StatedRules:
    """What `reading` says of the machine.

    A format may leave in `reading.brought` its "breaks", as pairs, its "objective", and its
    "setups", by the positions of the jobs with None for the start.
    """

    def __init__(self, reading: Reading) -> None:
        self._reading, self._options = reading, reading.options
        self._hours = self._hours_asked()

    def _hours_asked(self) -> Hours | None:
        text = self._options.hours
        if text is None or self._options.ignore_rules:
            return None
        if not isinstance(text, str):
            raise self._error("hours", f"write them as text, such as {EXAMPLE!r}")
        try:
            return hours_in(text)
        except InputError as error:
            raise self._error("hours", str(error)) from None

    def end_of_work(self, midnight: Moment) -> Moment | None:
        """Return when the work of this day ends on the wall clock, if there are working hours."""
        return None if self._hours is None else self._hours.end_of_work(midnight)

    def rules(
        self, jobs: Sequence[Job], clock: Clock, now: Exact | None, own: Instance | None = None
    ) -> dict[str, Any]:
        """Return the keywords of the `LoadedInstance`.

        If the jobs are those of an instance, its `own` rules hold unless an option replaces them.
        """
        reading, options = self._reading, self._options
        stated = {"objective": reading.brought.get("objective")}
        if options.ignore_rules:
            asked = [reading.option(name) for name in OPTIONS if name in options.stated()]
            asked += self._asked_of_columns()
            self._ignore(asked + [f"its table of {it}" for it in _TABLES if it in reading.brought])
            return stated
        if reading.sheets and any(job.page is not None for job in jobs):
            self._ignore()  # Broadcast knows no rules.
        stated["now"] = now or 0
        if not (options.stated().intersection(OPTIONS) or reading.brought or reading.sheets):
            return stated
        own = Instance(()) if own is None else own
        families = Families(family_of(job) for job in jobs if job.duration)
        current = own.current_family
        if options.current_family is not None:
            label = str(options.current_family).strip()
            current = families.named(label) or label or None
        table = self._setups(jobs, clock, families, current)
        table = own.setups if table is None else table
        if current and table is None:
            self._remark_on_current(jobs, families, current)
        stands = [*own.breaks, *self._breaks(clock)]
        text = own.hours if isinstance(own, LoadedInstance) else None
        if text and self._hours not in (None, hours_in(text)):
            raise self._error("hours", f"the jobs already have the working hours {text!r}")
        if hours := self._hours or (hours_in(text) if text else None):
            self._check_hours(hours, jobs, clock)
            try:
                stands += written_out(hours, clock, jobs, table or {}, stands, now or 0)
            except InputError as error:
                raise self._error("hours", str(error)) from None
        rest = {"setups": table, "breaks": stands, "current_family": current}
        return stated | rest | {"hours": options.hours or text}

    def _error(self, option: str, cause: str) -> InputError:
        return InputError(f"{self._reading.option(option)}: {cause}")

    def _asked_of_columns(self) -> list[str]:
        """Return the options that make a column a rule, whatever its header. A family is none."""
        reading, options = self._reading, self._options
        columns = {
            str(key): str(text or "").strip() for key, text in (options.columns or {}).items()
        }
        asked = {key: reading.column_option(key, text) for key, text in columns.items() if text}
        mapped = {str(key): f"{reading.option('map')} for {key}" for key in options.map or {}}
        fields = set(RULE_FIELDS) - {"family"}
        return [words for key, words in (mapped | asked).items() if JOBS.field_of(key) in fields]

    def _ignore(self, rules: Iterable[str] = ()) -> None:
        """Leave out these rules and the sheets of rules, with a warning for each."""
        reading = self._reading
        sheets = sheets_of(setups.SETUPS, reading) + sheets_of(breaks.BREAKS, reading)
        for rule in (*rules, *(f"the sheet {sheet.grid.sheet!r}" for sheet in sheets)):
            reading.warn(f"{rule} states a rule of the workshop, which is ignored here")
            reading.ignored_rules.append(rule)

    def _setups(
        self, jobs: Sequence[Job], clock: Clock, families: Families, current: str | None
    ) -> Changeovers | None:
        reading = self._reading
        sheets = sheets_of(setups.SETUPS, reading)
        if (source := self._options.setups) is not None:
            for title in (f"the sheet {sheet.grid.sheet!r}" for sheet in sheets):
                reading.left_out.append(title)
                reading.warn(f"{title} is left out, in favour of {reading.option('setups')}")
            side = side_from(setups.as_rows(source), setups.SETUPS, reading)
            way_out = f"leave out {reading.option('setups')}"
        elif sheets:
            if sheets[1:]:
                titles = listing(sheet.grid.sheet or "" for sheet in sheets)
                raise reading.error(
                    f"the sheets {titles} could hold the setups; rename all but one"
                )
            side, way_out = sheets[0], "rename or hide this sheet"
        elif "setups" in reading.brought:
            names: dict[int | None, str | None] = {None: None}
            names.update(enumerate(map(family_of, jobs)))
            return {
                (names[first], names[second] or ""): time
                for (first, second), time in reading.brought["setups"].items()
                if first in names and second in names and first != second
            }
        else:
            return None
        if any(job.family is not None for job in jobs):
            way_out += f" and ignore the column with {reading.column_option('family', '')}"
        way_out = f"to plan without changeovers, {way_out}"
        return setups.setups_in(side, clock, families.names, current, way_out)

    def _remark_on_current(self, jobs: Sequence[Job], families: Families, current: str) -> None:
        option = self._reading.option("current_family", current)
        if not any(job.setup for job in jobs):
            self._reading.warn(f"{option} changes nothing, as there are no setups")
        elif current not in families.names:
            self._reading.warn(f"{option} names none of the families, {listing(families.names)}")

    def _breaks(self, clock: Clock) -> list[Stretch]:
        reading = self._reading
        sides = sheets_of(breaks.BREAKS, reading)
        for source in (self._options.breaks, reading.brought.get("breaks")):
            if source is not None:
                sides.append(side_from(breaks.as_rows(source), breaks.BREAKS, reading))
        return [stretch for side in sides for stretch in breaks.breaks_in(side, clock)]

    def _check_hours(self, hours: Hours, jobs: Sequence[Job], clock: Clock) -> None:
        reading, origin = self._reading, clock.origin
        if origin is None or not (origin.has_date or hours.is_same_every_day):
            start = reading.option("start", "2027-01-11 08:00")
            unit = "" if clock.unit else f", and their unit, as in {reading.option('unit', 'min')}"
            cause = f"the jobs have no dates; give the date of their time 0, as in {start}{unit}"
            raise self._error("hours", cause)
        if origin.zone is not None and not clock.timezone:
            advice = f"for another zone or daylight saving, pass {reading.option('timezone')}"
            reading.note(f"working hours have the offset of {clock.show_time(0)}; {advice}")
        if (seconds := hours.longest_stretch()) is not None:
            longest = quotient(seconds, clock.seconds_per_unit)
            for job in jobs:
                if job.unbroken and job.duration > longest:
                    cause = (
                        f"job {quoted(job.name)} is unbroken and takes "
                        f"{clock.show_length(job.duration)}, but the longest shift without a "
                        f"break is {clock.show_length(longest)}"
                    )
                    raise RuleError(cause, "unbroken", job.name)
