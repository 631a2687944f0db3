"""Describes what programs can rely on: signatures, attributes, flags and JSON keys.

To pin a release, run this file with that release on the path, and store what it prints.
"""

import inspect
import json
import tempfile
from functools import reduce
from importlib import import_module
from pathlib import Path

import click
from click.testing import CliRunner

EXAMPLES = Path(__file__).parents[2] / "examples"

NAMES = {
    "minsum": "InputError Instance Job Rejected audit augment read solve verify write",
    "minsum.auditing": "Audit Violation audit",
    "minsum.auditing.findings": "Audit Violation",
    "minsum.claims": "Run assume at_most claim fuzz generate optimum",
    "minsum.claims.strategies": "instances runs",
    "minsum.core.certificate": "Certificate Result Section",
    "minsum.core.errors": "CheckFailed InputError Rejected",
    "minsum.core.model": "Instance Job",
    "minsum.core.numbers": "Exact Number",
    "minsum.core.schedule": "Run Schedule",
    "minsum.core.verify": "Established verify",
    "minsum.io.schedules": "Plan read_schedule",
    "minsum.results": "Bar Guarantee Solution Stage",
    "minsum.solving": "Progress solve",
    "minsum.solving.solver": "Progress solve",
}
RUNS = [
    "solve jobs.csv",
    "solve dates.csv --no-guarantee",
    "solve jobs.csv due-dates.csv --workers 1",
    "augment jobs.csv",
    "verify jobs.csv proof.json",
    "audit jobs.csv bad-schedule.csv",
    "audit jobs.csv order.csv",
    "claims",
    "fuzz false-alignment-without-halving --backend exhaustive --no-save --workers 1",
]


def find(path):
    module, _, name = path.partition(":")
    return reduce(getattr, name.split("."), import_module(module))


def parameters(thing):
    """Return each parameter's name, kind and, if it is a plain value, its default."""
    if not (inspect.isfunction(thing) or inspect.isclass(thing)):
        return []
    if inspect.isclass(thing) and issubclass(thing, Exception):
        return []
    return [
        [each.name, each.kind.name, _default(each.default)]
        for each in inspect.signature(thing).parameters.values()
    ]


def _default(value):
    if value is inspect.Parameter.empty:
        return "required"
    return repr(value) if isinstance(value, int | float | str | None) else "optional"


def attributes():
    import minsum
    from minsum import claims

    jobs = minsum.read(EXAMPLES / "jobs.csv")
    solution = minsum.solve(jobs)
    findings = minsum.audit(jobs, EXAMPLES / "bad-schedule.csv")
    name = "false-alignment-without-halving"
    objects = {
        "jobs": jobs,
        "job": next(iter(jobs)),
        "solution": solution,
        "guarantee": solution.guarantee,
        "schedule": solution.schedule,
        "run": solution.schedule[0],
        "certificate": solution.certificate,
        "established": minsum.verify(jobs, solution.certificate),
        "audit": findings,
        "violation": findings.violations[0],
        "claims' run": claims.Run(jobs),
        "finding": claims.fuzz(name, backend="exhaustive", workers=1)[0],
    }
    return {kind: [a for a in dir(each) if a[0] != "_"] for kind, each in objects.items()}


def flags():
    main = find("minsum.cli.app:main")
    context = click.Context(main)
    commands = {name: main.get_command(context, name) for name in main.list_commands(context)}
    return {
        name: [flag for option in command.params for flag in option.opts + option.secondary_opts]
        for name, command in commands.items()
    }


def json_keys():
    main = find("minsum.cli.app:main")
    with tempfile.TemporaryDirectory() as folder:
        files = {path.name: str(path) for path in EXAMPLES.iterdir()}
        files |= {name: str(Path(folder, name)) for name in ("proof.json", "order.csv")}
        Path(files["order.csv"]).write_text("catalogue,flyers,menus,posters,invoices,wedding-cards")

        def run(line):
            words = [files.get(word, word) for word in line.split()]
            return json.loads(CliRunner().invoke(main, [*words, "--json"]).stdout)

        run("solve jobs.csv --certificate proof.json")
        return {line: sorted(set(_keys(run(line)))) for line in RUNS}


def _keys(value, prefix=""):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield prefix + key
            yield from _keys(inner, f"{prefix}{key}.")
    elif isinstance(value, list):
        for inner in value:
            yield from _keys(inner, prefix)


if __name__ == "__main__":
    paths = [f"{module}:{name}" for module, names in NAMES.items() for name in names.split()]
    surface = {
        "parameters": {path: parameters(find(path)) for path in paths},
        "attributes": attributes(),
        "flags": flags(),
        "json_keys": json_keys(),
    }
    parts = (
        f'"{part}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(row)}" for key, row in rows.items())
        for part, rows in surface.items()
    )
    print("{" + "\n},\n".join(parts) + "\n}}")
