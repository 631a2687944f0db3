"""Which field a header stands for."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from minsum.io.headings import heading_of

VAGUE = 2
"""From this rank on, a spelling often means something else."""

RULE_FIELDS = ("family", "setup", "after", "latest_end", "fixed_start", "unbroken")
LENGTHS = ("duration", "setup", "time")
"""The fields that hold lengths of time."""
POINT_FIELDS = ("release", "due", "latest_end", "fixed_start", "start", "end")

_PREFIX = re.compile("^(job|task|planned|scheduled|estimated|est)")


@dataclass(frozen=True)
class Vocabulary:
    """The fields of a kind of table, each with its spellings from the surest to the vaguest.

    A table must have one of the `required` fields. A spelling may follow "job" or "task".
    `patterns` gives a field a regular expression for further, vague spellings.
    """

    subject: str
    spellings: Mapping[str, Sequence[str]]
    required: tuple[str, ...]
    patterns: Sequence[tuple[str, str]] = ()

    @cached_property
    def _meanings(self) -> dict[str, list[tuple[int, str]]]:
        meanings: dict[str, list[tuple[int, str]]] = {}
        for field, tiers in self.spellings.items():
            for rank, tier in enumerate((field.replace("_", ""), *tiers)):
                for key in tier.split():
                    meanings.setdefault(key, []).append((rank, field))
        return meanings

    def knowing(self, headers: Mapping[str, str]) -> "Vocabulary":
        """Return this vocabulary with a further, sure spelling for some fields."""
        spellings = dict(self.spellings)
        for field, header in headers.items():
            surest, *others = spellings[field]
            spellings[field] = (f"{surest} {heading_of(header).key}", *others)
        return replace(self, spellings=spellings)

    def meanings(self, header: str) -> list[tuple[int, str]]:
        """Return the fields that a header may stand for, each after its rank; 0 is surest."""
        heading = heading_of(header)
        if heading.key in self._meanings:
            return self._meanings[heading.key]
        if len(short := _PREFIX.sub("", heading.key)) > 1 and short in self._meanings:
            return [(max(rank, 1), field) for rank, field in self._meanings[short]]
        text = heading.key + (" in a unit" if heading.unit else "")
        return [(VAGUE + 2, field) for field, form in self.patterns if re.fullmatch(form, text)]

    def field_of(self, header: str) -> str | None:
        return next((field for _, field in self.meanings(header)), None)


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
_LATE, _FEE = "(tard[a-z]+|late(ness)?|delay|overdue)", "(cost|fee|penalty|weight|charge|fine)s?"

JOBS_WITHOUT_RULES = Vocabulary(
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
    patterns=(
        (
            "duration",
            "(elapsed(time|raw)?|(machining|machine|production|operation|operating|working|work"
            "|job|task|wall|cycle|piece|unit(processing|run)?|standard|estimated|required|print|cutting)time"
            "|time(required|needed|estimate))( in a unit)?"
            "|(est|estimated?|planned|required|run|machining|machine|job|task|std|standard)"
            " in a unit|(h|hrs?|mins?|secs?) in a unit",
        ),
        ("weight", f"(unit)?({_LATE}(unit|time)*{_FEE}|{_FEE}(of|for|if)?{_LATE})( in a unit)?"),
    ),
)

_RULES = {
    "family": (
        "productfamily partfamily setupfamily setupgroup setupclass changeovergroup "
        "changeoverfamily familyid familyname",
    ),
    "setup": ("setuptime setuptimes setupduration changeover changeovertime changeoverduration",),
    "after": (
        "predecessor predecessors pred preds mustfollow follows dependson dependency "
        "dependencies prerequisite prerequisites blockedby precededby comesafter",
        "immediatepredecessor immediatepredecessors precedingactivity precedingactivities "
        "vorgänger prédécesseurs predecesoras predecessoras predecessori",
    ),
    "latest_end": (
        "latestfinish latestcompletion latestendtime latestenddate latestfinishtime "
        "latestfinishdate harddeadline mustfinishby mustendby finishnolaterthan",
        "",
        "deadline deadlines",
    ),
    "fixed_start": (
        "fixedstarttime fixedstartdate muststarton muststartat pinnedstart lockedstart",
    ),
    "unbroken": ("uninterrupted uninterruptible noninterruptible nobreak nobreaks nonstop",),
}
JOBS = replace(JOBS_WITHOUT_RULES, spellings={**JOBS_WITHOUT_RULES.spellings, **_RULES})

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
    patterns=(
        (
            "start",
            "((actual|act|real|plan|run)?(start(ed)?|begin)(date|time|at|on)*(actual)?|beginn"
            "|startzeit|anfang|d[eé]but|in[ií]cio|inizio|начало|开始(时间)?)( in a unit)?",
        ),
        (
            "end",
            "((actual|act|real|plan|run)?(end(ed)?|finish(ed)?|completed)(date|time|at|on)*"
            "(actual)?|ende|endzeit|fin|fim|einde?|конец|окончание|结束(时间)?)( in a unit)?",
        ),
        (
            "position",
            "(run|running|processing|execution|production|queue)(order|sequence|position)"
            "|(sequence|seq|position)(no|nr|number|#)|reihenfolge",
        ),
    ),
)
