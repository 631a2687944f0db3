"""The layouts of published data: Standard Workload Format, the OR-Library's and Geiger's."""

import io
import re
from collections.abc import Sequence
from itertools import islice
from pathlib import PurePath

from minsum.core.errors import InputError
from minsum.core.numbers import exact, show
from minsum.io.limits import MAX_ROWS
from minsum.io.numerals import is_number
from minsum.io.table import Column, Reading, Table
from minsum.io.tables.asked import asked_for

_SWF_FIELDS = 18
_SWF_START = re.compile(rf"(?>\s*;[^\r\n]*)*+\s*+(-?[\d.]++[ \t]*+){{{_SWF_FIELDS}}}(?![^\r\n])")
_NO_TIME = re.compile(r"-1(\.0*)?|0+(\.0*)?")
_INTEGERS = re.compile(r"[\d\s]+", re.ASCII)
_ORLIB_NAME = re.compile(r"wt([1-9]\d{0,5})\b", re.IGNORECASE)
_ORLIB_INSTANCES = 125
_STATUS, _PARTIAL = 6, (["2"], ["3"], ["4"])
"""Where a line's status stands after its run time, and the values that mark a part of a job."""


def recognise(text: str, reading: Reading) -> str | None:
    """Return "swf", "geiger" or "orlib" if the text has that layout."""
    name, options = PurePath(reading.label), reading.options
    start = _SWF_START.match(text)
    if ".swf" in map(str.lower, name.suffixes) or (start and re.search("[-;]", start[0])):
        return "swf"
    if not _INTEGERS.fullmatch(text):
        return None
    first, second = ([*filter(str.strip, text[: 2**20].splitlines()), "", ""])[:2]
    if len(first.split()) == 1 and first.strip() == str(len(second.split())):
        # Whole lines of another number than three are a table without a header.
        count, rest = divmod(len(_words(text, reading)) - 1, int(first))
        return "geiger" if count == 3 or rest else None
    is_asked_for = options.instance or options.jobs_per_instance or _ORLIB_NAME.match(name.name)
    is_whole_set = len(first.split()) > 9 and len(_words(text, reading)) % _ORLIB_INSTANCES == 0
    return "orlib" if is_asked_for or is_whole_set else None


def read_swf(text: str, reading: Reading) -> Table:
    """Read the job number, submit time and run time of each job that ran."""
    reading.check_size(text.count("\n") if reading.options.first is None else 0)
    numbers: list[int] = []
    jobs: list[list[str]] = []
    skipped, wanted = 0, reading.options.first
    for number, line in enumerate(io.StringIO(text, newline=""), start=1):
        fields = line.split(maxsplit=4)
        if not fields or fields[0].startswith(";"):
            continue
        if wanted is not None and jobs and fields[0] == jobs[-1][0]:
            wanted += 1
        if len(jobs) == wanted:
            break
        if len(fields) < 5:
            cause = f"it has {len(fields)} fields, where a job of this format has {_SWF_FIELDS}"
            raise InputError(f"{reading.label}, line {number}: {cause}")
        if _NO_TIME.fullmatch(fields[3]):
            skipped += 1
        else:
            numbers.append(number)
            jobs.append(fields)
    reading.check_size(len(jobs))
    reading.note("read as Standard Workload Format: used job number, submit time and run time")
    if skipped:
        reading.note(f"skipped {skipped} job{'s' * (skipped != 1)} with no run time")
    if len({job[0] for job in jobs}) < len(jobs) and len(whole := _whole_jobs(jobs)) < len(jobs):
        reading.note("some lines are partial executions; each job is counted once")
        numbers, jobs = [numbers[index] for index in whole], [*whole.values()]
    columns = {
        "name": Column("job number", [job[0] for job in jobs]),
        "release": Column("submit time", [job[1] for job in jobs], "s"),
        "duration": Column("run time", [job[3] for job in jobs], "s"),
    }
    return _table(columns, numbers, "line", reading)


def _whole_jobs(lines: list[list[str]]) -> dict[int, list[str]]:
    """Add up the parts of each job that was interrupted, unless a line sums them up."""
    is_part = [line[4].split()[_STATUS : _STATUS + 1] in _PARTIAL for line in lines]
    summed_up = {line[0] for index, line in enumerate(lines) if not is_part[index]}
    whole: dict[int, list[str]] = {}
    first: dict[str, int] = {}
    for index, line in enumerate(lines):
        if is_part[index] and line[0] in summed_up:
            continue
        job = whole.setdefault(first.setdefault(line[0], index) if is_part[index] else index, line)
        if job is not line:
            are_numbers = is_number(job[3]) and is_number(line[3])
            job[3] = show(exact(job[3]) + exact(line[3])) if are_numbers else f"{job[3]}+{line[3]}"
    return whole


def _table(
    columns: dict[str, Column], numbers: Sequence[int], noun: str, reading: Reading
) -> Table:
    """Return the table of a layout without headers, in which a field can only be left out."""
    for field, header in asked_for(reading).items():
        if header or field == "duration":
            option = reading.column_option(field, header)
            reading.warn(f"{option} has no effect, since this layout has no headers")
        else:
            columns.pop(field, None)
    return Table(reading, columns, numbers, noun)


def read_geiger(text: str, reading: Reading) -> Table:
    """Read the number of jobs, then all durations, all weights and all due dates."""
    size, *words = _words(text, reading)
    if len(words) % 3 or size != str(len(words) // 3):
        raise reading.error(
            f"in Geiger's layout, {size[:20]} jobs need three numbers each, but {len(words)} follow"
        )
    reading.note("read in Geiger's layout: durations, weights, due dates")
    return _three_lists(words, reading)


def read_orlib(text: str, reading: Reading) -> Table:
    """Read one of several instances, each its durations, weights and due dates."""
    words, options = _words(text, reading), reading.options
    size = options.jobs_per_instance or _instance_size(text, len(words), reading)
    count, rest = divmod(len(words), 3 * size)
    if rest:
        raise reading.error(
            f"its {len(words)} numbers are not whole instances of {size} jobs; "
            f"check the file, or pass {reading.option('jobs_per_instance')}"
        )
    chosen = options.instance or 1
    if chosen > count:
        raise reading.error(f"there is no instance {chosen}: it holds {count}, counted from 1")
    reading.note(f"read in the OR-Library's layout: instance {chosen} of {count}, with {size} jobs")
    if options.instance is None and count > 1:
        advice = f"choose with {reading.option('instance')}"
        reading.warn(f"only the first of its {count} instances is read; {advice}")
    return _three_lists(words[3 * size * (chosen - 1) : 3 * size * chosen], reading)


def _instance_size(text: str, count: int, reading: Reading) -> int:
    """Infer the number of jobs, which the layout does not state."""
    if named := _ORLIB_NAME.match(PurePath(reading.label).name):
        return int(named[1])
    lines = islice(filter(str.strip, io.StringIO(text, newline="")), 4)
    if [3 * len(line.split()) for line in lines] == [count] * 3:
        return count // 3
    if count % (3 * _ORLIB_INSTANCES) == 0:
        return count // (3 * _ORLIB_INSTANCES)
    advice = f"pass {reading.option('jobs_per_instance')}"
    raise reading.error(f"the OR-Library's layout does not state a size; {advice}")


def _words(text: str, reading: Reading) -> list[str]:
    words = text.split(maxsplit=3 * MAX_ROWS + 3)
    reading.check_size(len(words) // 3)
    return words


def _three_lists(words: Sequence[str], reading: Reading) -> Table:
    size = len(words) // 3
    kept = slice(reading.options.first)
    columns = {
        field: Column(field, words[at * size : (at + 1) * size][kept])
        for at, field in enumerate(("duration", "weight", "due"))
    }
    return _table(columns, range(1, size + 1)[kept], "job", reading)
