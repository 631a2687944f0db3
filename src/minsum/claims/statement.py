"""A claim: a function of a case, with its name, source and standing."""

import inspect
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, Literal, get_args, overload

from minsum.claims.cases import Case, Space
from minsum.claims.context import claiming
from minsum.claims.outcomes import NotApplicable, Outcome, outcome_of
from minsum.claims.rules import WantedRules, rules_named
from minsum.claims.runs import PaperRun
from minsum.core.errors import CheckFailed, InputError, Rejected
from minsum.core.model import Instance
from minsum.core.objectives import ObjectiveName
from minsum.results import Infeasible

Standing = Literal["holds", "refuted", "open"]
Body = Callable[..., object]


@dataclass(frozen=True, eq=False)
class Claim:
    """A statement that `fuzz` can test. Make one with `@claim`."""

    name: str
    source: str
    statement: str
    standing: Standing
    _body: Body = field(repr=False)
    _space: Space = field(repr=False)
    _is_symbolic: bool = field(repr=False)
    _family: Callable[..., Instance] | None = field(repr=False)

    def __call__(self, *arguments: Any, **keywords: Any) -> object:
        with claiming(self._space.objective):
            returned = self._body(*arguments, **keywords)
            # A generator's body runs only as it is read, so it is read here.
            return iter(list(returned)) if isinstance(returned, Iterator) else returned

    def __reduce__(self) -> tuple[Callable[..., "Claim"], tuple[object, ...]]:
        """Travel to a worker by name, with the file's text if it cannot be imported there."""
        module = sys.modules[self._body.__module__]
        recipe = getattr(module, "__recipe__", (import_module, module.__name__))
        return _find_again, (self.name, *recipe)


def claims_in(module: object) -> list[Claim]:
    return list(dict.fromkeys(value for value in vars(module).values() if isinstance(value, Claim)))


def _find_again(name: str, load: Callable[..., object], *where: str) -> Claim:
    for found in claims_in(load(*where)):
        if found.name == name:
            return found
    raise InputError(
        f"a worker cannot find {name!r} in {where[0]}; define it at the top level of a module "
        "that can be imported, or pass its file's path"
    )


@overload
def claim(body: Body, /) -> Claim: ...


@overload
def claim(
    *,
    name: str | None = ...,
    source: str | None = ...,
    standing: Standing = ...,
    objective: ObjectiveName = ...,
    max_jobs: int = ...,
    max_duration: int = ...,
    max_release: int = ...,
    max_weight: int = ...,
    parameters: Mapping[str, range] | None = ...,
    parts: int = ...,
    family: Callable[..., Instance] | None = ...,
    calls_solver: bool = ...,
    rules: WantedRules = ...,
) -> Callable[[Body], Claim]: ...


def claim(
    body: Body | None = None,
    /,
    *,
    name: str | None = None,
    source: str | None = None,
    standing: Standing = "open",
    objective: ObjectiveName = "flow",
    max_jobs: int = 6,
    max_duration: int = 16,
    max_release: int = 16,
    max_weight: int = 8,
    parameters: Mapping[str, range] | None = None,
    parts: int = 0,
    family: Callable[..., Instance] | None = None,
    calls_solver: bool = False,
    rules: WantedRules = False,
) -> Claim | Callable[[Body], Claim]:
    """Turn a function of `jobs`, or of a finished `run`, into a claim. Its docstring states it.

    Each of `parameters` is one more argument, drawn from its range; `beta` also sets the run's.
    With `parts`, the run rounds an arbitrary feasible fractional solution, whose masses are
    multiples of 1/parts, in place of the LP's optimum. With `family`, a function from the
    parameters to jobs, only the parameters are searched. `calls_solver` keeps CrossHair away.
    `rules` names the workshop's rules that the jobs may have, or is True for all of them.
    """
    if standing not in get_args(Standing):
        raise InputError(f"a standing is one of {', '.join(get_args(Standing))}, not {standing!r}")
    if max_jobs == 0:
        raise InputError("max_jobs must be at least 1")
    most = 0 if family else max_jobs
    limits, drawn = (most, max_duration, max_release, max_weight), rules_named(rules)
    if family and drawn:
        raise InputError("a family makes its own jobs, so no rules can be drawn for them")
    space = Space(objective, *limits, parts, parameters or {}, drawn)

    def decorate(body: Body) -> Claim:
        takes_run = "run" in _arguments(body, space).values()
        if takes_run and drawn:
            raise InputError("a claim with rules takes `jobs`: the paper's algorithm knows none")
        needs_solver = calls_solver or (takes_run and not parts)
        return Claim(
            name or body.__name__.replace("_", "-"),
            source or _place(body),
            " ".join((body.__doc__ or "").split()),
            standing,
            body,
            space,
            not needs_solver,
            family,
        )

    if body is not None and not callable(body):
        raise InputError(f"@claim takes options by keyword only, such as name={body!r}")
    return decorate if body is None else decorate(body)


def _place(body: Body) -> str:
    return f"{body.__code__.co_filename}:{body.__code__.co_firstlineno}"


def _arguments(body: Body, space: Space) -> dict[str, str]:
    """Say what each of a claim's arguments is given: a "parameter", the "run" or the "jobs"."""
    kinds = {}
    for position, (name, argument) in enumerate(inspect.signature(body).parameters.items()):
        if name in space.parameters:
            kinds[name] = "parameter"
        elif name == "run" or argument.annotation in (PaperRun, "PaperRun", "Run"):
            kinds[name] = "run"
        elif name == "jobs" or position == 0:
            kinds[name] = "jobs"
        elif argument.default is argument.empty:
            raise InputError(f"{name!r} is not `jobs`, `run` or one of the claim's parameters")
    return kinds


class Judge:
    """Tries one claim on cases."""

    def __init__(self, claim: Claim) -> None:
        self.space = claim._space
        self.is_symbolic = claim._is_symbolic
        self._claim = claim
        self._is_ours = claim._body.__module__.startswith("minsum.")
        self._kinds = _arguments(claim._body, claim._space)

    def __call__(self, case: Case) -> Outcome:
        try:
            return outcome_of(self.call(case))
        except (NotApplicable, Infeasible):
            return Outcome("skipped")
        except Rejected as rejection:
            return Outcome("fails", str(rejection))
        except AssertionError as failure:
            return Outcome(
                "fails", f"{self._where(failure)}: {str(failure) or 'an assertion failed'}"
            )
        except CheckFailed as failure:
            # The catalogue runs the checkers on purpose. Elsewhere, only a bug makes one fail.
            return Outcome("fails" if self._is_ours else "bug", str(failure))
        except InputError as error:
            return Outcome("error", f"{'' if self._is_ours else f'{self._where(error)}: '}{error}")
        except (Exception, SystemExit) as error:
            reason = f"{self._where(error)}: {type(error).__name__}: {error}"
            return Outcome("bug" if self._is_ours else "error", reason)

    def call(self, case: Case) -> object:
        return self._claim(**{name: self._give(name, case) for name in self._kinds})

    def shown(self, case: Case) -> Case:
        """Fill in the jobs of a case that is given by its parameters alone."""
        family = self._claim._family
        return Case(family(**case.parameters), case.parameters) if family else case

    def _give(self, name: str, case: Case) -> object:
        if self._kinds[name] == "parameter":
            return case.parameters[name]
        jobs = self.shown(case).jobs
        if self._kinds[name] == "jobs":
            return jobs
        beta = case.parameters.get("beta", 2)
        return PaperRun(jobs, objective=self.space.objective, beta=beta, delays=case.delays)

    def _where(self, error: BaseException) -> str:
        own_file = self._claim._body.__code__.co_filename
        frames = traceback.extract_tb(error.__traceback__)
        last = ([frame for frame in frames if frame.filename == own_file] or frames)[-1]
        return f"{last.filename}, line {last.lineno}"
