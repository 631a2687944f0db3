"""What a column's header means."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from minsum.io.units import unit_named

_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_WORD = re.compile(r"[^\W_]+|#$")
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_LONGEST = 120


@lru_cache(maxsize=4096)
def split_header(header: str) -> tuple[str, str | None]:
    """Return a header's key and unit: "Processing Time (hours)" gives "processingtime" and "h"."""
    text = unicodedata.normalize("NFKC", header[:_LONGEST])
    units = [unit_named(remark) for remark in _BRACKETS.findall(text)]
    words = _WORD.findall(_HUMP.sub(" ", _BRACKETS.sub(" ", text).strip() or text).casefold())
    if len(words) > 1 and unit_named(words[-1]):
        units.append(unit_named(words.pop()))
        if len(words) > 1 and words[-1] == "in":
            words.pop()
    if "mm:ss" in text.lower() and "h:" not in text.lower():
        units.append("min")
    return "".join(words), next(filter(None, units), None)


@dataclass(frozen=True)
class Vocabulary:
    """The fields of a kind of table, each with its spellings from the surest to the vaguest.

    A table must have one of the `required` fields. A spelling may follow "job" or "task".
    """

    subject: str
    spellings: Mapping[str, Sequence[str]]
    required: tuple[str, ...]

    @cached_property
    def _meanings(self) -> dict[str, list[tuple[int, str]]]:
        meanings: dict[str, list[tuple[int, str]]] = {}
        for field, tiers in self.spellings.items():
            for rank, tier in enumerate((field, *tiers)):
                for key in tier.split():
                    meanings.setdefault(key, []).append((rank, field))
        return meanings

    def knowing(self, headers: Mapping[str, str]) -> "Vocabulary":
        """Return this vocabulary with a further, sure spelling for some fields."""
        spellings = dict(self.spellings)
        for field, header in headers.items():
            surest, *others = spellings[field]
            spellings[field] = (f"{surest} {split_header(header)[0]}", *others)
        return replace(self, spellings=spellings)

    def meanings(self, header: str) -> list[tuple[int, str]]:
        """Return the fields that a header may stand for, each after its rank; 0 is surest."""
        key, _ = split_header(header)
        if key in self._meanings:
            return self._meanings[key]
        short = re.sub("^(job|task|planned|scheduled|estimated|est)", "", key)
        found = self._meanings.get(short, []) if len(short) > 1 else []
        return [(max(rank, 1), field) for rank, field in found]


_NAME = (
    "jobname",
    "job jobid jobno jobnr jobnum jobnumber jobindex job# jobs",
    "task taskname request requestid process processname operation",
    "id taskid tasks pid processid ordername orderid orderno ordernumber workorder",
    "order label item title j no nr number index #",
)
_DURATION = (
    "p pj pi processingtime processingtimes processtime proctime ptime pt durations dur "
    "runtime bursttime servicetime executiontime exectime pagesize",
    "processing length size burst work workload effort",
    "time hours minutes seconds days",
)
_PAGE = ("pageid pagename pages",)

JOBS = Vocabulary(
    "jobs",
    {
        "name": _NAME,
        "duration": _DURATION,
        "release": (
            "r rj ri releasedate releasedates releasetime releasetimes released releasedat "
            "releases arrival arrivaltime arrivaldate arrivals arrives readytime readydate",
            "ready earlieststart available availablefrom submit submittime submitted",
        ),
        "weight": ("w wj wi weights wt", "penalty tardinesspenalty tardinessweight importance"),
        "due": (
            "d dj di dd duedate duedates duetime dueby dueat duedatetime",
            "deadline deadlines deliverydate",
        ),
        "page": _PAGE,
    },
    required=("duration",),
)

SCHEDULE = Vocabulary(
    "schedule",
    {
        "name": _NAME,
        "page": _PAGE,
        "start": (
            "s sj starttime starts startsat startat begin begintime",
            "startdate startdatetime started from",
        ),
        "end": (
            "c cj endtime ends endsat endat finish finishtime completion completiontime stop",
            "enddate enddatetime finishdate completiondate finished to until",
        ),
        "duration": ("p pj processingtime length",),
        "machine": ("m machineid machinename machineno resource resources processor server",),
        "position": ("pos sequence seq rank", "order step"),
    },
    required=("name", "page"),
)

_NOT_MODELLED = {
    r"^(pred|preced|succ|depend|prereq|after$|before$|blockedby)": (
        "asks for an order between jobs, which minsum does not model"
    ),
    r"setup|changeover": "asks for setup times, which minsum does not model",
    r"^(machine|resource|processor|workcent|station)": (
        "asks for several machines, and minsum schedules all jobs on one"
    ),
    r"preempt": "asks about preemption, and minsum never interrupts a job",
    r"^(hard)?deadline|^latest": "asks for a hard deadline, which minsum does not model",
    r"earliness": "asks for a cost of earliness, which minsum does not model",
    r"^prio": "is not taken for a weight, as 1 may be the highest or the lowest priority "
    "(--column weight=HEADER says that larger is more important)",
}


def not_modelled(header: str) -> str | None:
    """Return what a column of jobs asks for, if that is something that minsum leaves out."""
    key, _ = split_header(header)
    return next((why for pattern, why in _NOT_MODELLED.items() if re.search(pattern, key)), None)
