"""The ways in which minsum says no."""


class InputError(ValueError):
    """The jobs, a file or an argument cannot be used as given."""


class Rejected(Exception):
    """A certificate or a schedule does not establish what it states."""


class OtherJobs(Rejected):
    """A certificate is not about the jobs that were given."""


class CheckFailed(Exception):
    """One of minsum's own results failed its check, which is a bug in minsum."""

    def __init__(self, check: str, detail: str) -> None:
        super().__init__(check, detail)
        self.check = check
        self.detail = detail

    def __str__(self) -> str:
        return f"{self.check}: {self.detail}"


class RuleError(InputError):
    """A workshop's rule makes no sense. A reader adds where `job` and `field` stand in its file."""

    def __init__(self, message: str, field: str = "", job: str | None = None) -> None:
        super().__init__(message)
        self.field, self.job = field, job
