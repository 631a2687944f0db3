"""The rules that come with a table of jobs."""

from collections.abc import Sequence
from typing import Any

from minsum.core.model import Job
from minsum.core.numbers import Exact
from minsum.io.clock import Clock
from minsum.io.dates import Moment
from minsum.io.table import Reading

OPTIONS = ("setups", "current_family", "hours", "breaks", "now")


class StatedRules:
    """What `reading` says of the machine."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading

    def end_of_work(self, midnight: Moment) -> Moment | None:
        return None

    def rules(self, jobs: Sequence[Job], clock: Clock, now: Exact | None) -> dict[str, Any]:
        options = self._reading.options
        if asked := options.stated().intersection(("setups", "hours", "breaks")):
            raise self._reading.error(f"{self._reading.option(min(asked))} cannot be read yet")
        stated = {"breaks": (), "now": now or 0, "current_family": options.current_family}
        return {} if options.ignore_rules else stated
