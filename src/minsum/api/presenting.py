"""What a result's own methods do. Each loads its part only when it is called."""

from typing import Any

from minsum.results import Displayed, Infeasible, RunRecord


def as_html(result: Displayed) -> str:
    from minsum.report import notebook

    return notebook.as_html(result)


def as_records(result: Displayed) -> list[RunRecord]:
    from minsum.io import frames

    return frames.as_records(result)


def as_frame(result: Displayed) -> Any:
    from minsum.io import frames

    return frames.as_frame(result)


def as_sentence(refusal: Infeasible) -> str:
    from minsum.report.conflicts import conflict_sentence

    return conflict_sentence(refusal.instance, refusal.conflict)
