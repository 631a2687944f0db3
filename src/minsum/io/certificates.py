"""Certificates as JSON. Pydantic checks their shape; whether they are true is for the core."""

import dataclasses
import json
import re
from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, get_args, get_origin, get_type_hints

import pydantic

from minsum.core.certificate import Certificate
from minsum.core.errors import Rejected
from minsum.core.numbers import Exact, show
from minsum.core.verify import MAX_CERTIFICATE_DIGITS
from minsum.core.witnesses.aligned import AlignedPrices
from minsum.core.witnesses.base import Witness
from minsum.core.witnesses.blocks import Blocks
from minsum.core.witnesses.branch import Branch
from minsum.core.witnesses.busy_time import BusyTime
from minsum.core.witnesses.coarse import Coarse
from minsum.core.witnesses.neighbours import Neighbours
from minsum.core.witnesses.only import Only
from minsum.core.witnesses.prices import Prices
from minsum.core.witnesses.relaxed import Relaxed
from minsum.core.witnesses.routes import Routes
from minsum.core.witnesses.subsets import Subsets
from minsum.core.witnesses.tolls import Tolls
from minsum.core.witnesses.walks import Walks

FORMAT = "minsum-certificate"
VERSIONS = (1, 2)
WITNESSES: dict[str, type[Witness]] = {
    witness.kind: witness
    for witness in (
        AlignedPrices,
        Blocks,
        Branch,
        BusyTime,
        Coarse,
        Neighbours,
        Only,
        Prices,
        Relaxed,
        Routes,
        Subsets,
        Tolls,
        Walks,
    )
}
MAX_VALUES, MAX_VALUES_PER_JOB = 10_000_000, 300

NEW_IN_VERSION_2: dict[str, object] = {"refutation": None, "jobs": (), "about": ""}
OPTIONAL = {(Subsets, "tariff")}
"""Keys that a released witness has gained. One that has its default is not written."""

_SAFE_INTEGER = 2**53
_DIGITS = rf"[0-9]{{1,{MAX_CERTIFICATE_DIGITS}}}"
WHOLE = re.compile(rf"-?{_DIGITS}")
RATIONAL = re.compile(rf"-?{_DIGITS}(\.{_DIGITS}|/(?!0){_DIGITS})?")


def json_number(value: Exact) -> int | str:
    """Return an integer where every JSON reader keeps it exact, else text that Fraction reads."""
    is_safe = value.denominator == 1 and -_SAFE_INTEGER < value < _SAFE_INTEGER
    return int(value) if is_safe else show(value)


def dump_certificate(certificate: Certificate) -> str:
    document = {"format": FORMAT, "version": certificate.version, **_encode(certificate)}
    if certificate.version == 1:
        document = {key: document[key] for key in document if key not in NEW_IN_VERSION_2}
    else:
        document["about"] = json.loads(certificate.about or "{}")
    return json.dumps(document, separators=(",", ":")) + "\n"


def parse_certificate(source: str | bytes | Mapping[str, object]) -> Certificate:
    """Read JSON text or its decoded object. Anything malformed raises `Rejected`."""
    document = source if isinstance(source, Mapping) else _decode_json(source)
    if not isinstance(document, Mapping) or document.get("format") != FORMAT:
        raise Rejected(f'this is not a minsum certificate: it lacks "format": "{FORMAT}"')
    if type(version := document.get("version")) is not int or version not in VERSIONS:
        known = " and ".join(map(str, VERSIONS))
        raise Rejected(f"the format version is {_excerpt(version)}; this minsum reads {known}")
    body = {key: value for key, value in document.items() if key not in ("format", "version")}
    if version == 1:
        if newer := sorted(NEW_IN_VERSION_2.keys() & body.keys()):
            raise Rejected(f"the certificate is malformed at {newer[0]}: version 1 has no such key")
        body |= NEW_IN_VERSION_2
    elif not isinstance(body.get("about"), Mapping):
        raise Rejected("the certificate is malformed at about: expected an object")
    try:
        if version > 1:
            body["about"] = json.dumps(body["about"], skipkeys=True, default=str)
        certificate: Certificate = _adapter(Certificate).validate_python(body)
    except pydantic.ValidationError as error:
        first = error.errors()[0]
        place = ".".join(ascii(str(key)[:40])[1:-1] for key in first["loc"])
        cause = first["msg"].removeprefix("Value error, ")
        raise Rejected(f"the certificate is malformed at {place}: {cause}") from None
    except RecursionError:
        raise Rejected("the certificate is nested too deeply") from None
    return certificate


def require_proportion(text: str | bytes, jobs: int) -> None:
    """Reject JSON whose decoding alone would take far more memory than these jobs could need."""
    data = text.encode(errors="replace") if isinstance(text, str) else text
    if sum(map(data.count, b",[{")) > (limit := MAX_VALUES + MAX_VALUES_PER_JOB * jobs):
        raise Rejected(f"a certificate for {jobs:,} jobs may hold at most {limit:,} values")


def _decode_json(text: str | bytes) -> object:
    if not text.strip():
        raise Rejected("the certificate is empty")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except RecursionError:
        raise Rejected("the certificate is nested too deeply") from None
    except ValueError as error:
        raise Rejected(f"the certificate is cut short or is not JSON: {error}") from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    # Readers disagree on which of two equal keys counts, so they could see different claims.
    members = dict(pairs)
    if len(members) < len(pairs):
        raise Rejected("an object in the certificate has the same key twice")
    return members


def _encode(value: Any) -> Any:
    if type(value) is int or isinstance(value, Fraction):
        return json_number(value)
    if isinstance(value, tuple):
        kinds = set(map(type, value))
        is_plain = kinds == {str} or (kinds == {int} and max(map(abs, value)) < _SAFE_INTEGER)
        return value if is_plain else [_encode(item) for item in value]
    if dataclasses.is_dataclass(value):
        kind: dict[str, Any] = {"kind": value.kind} if isinstance(value, Witness) else {}
        members = ((field, getattr(value, field.name)) for field in dataclasses.fields(value))
        return kind | {
            field.name: _encode(member)
            for field, member in members
            if (type(value), field.name) not in OPTIONAL or member != field.default
        }
    return value


def _excerpt(value: object) -> str:
    try:
        return f"{value!a:.40}"
    except ValueError:
        return "a number too long to show"


def _whole(value: object) -> int:
    if type(value) is int or (isinstance(value, str) and WHOLE.fullmatch(value)):
        return int(value)
    raise ValueError(f"expected a whole number, found {_excerpt(value)}")


def _rational(value: object) -> Fraction:
    if type(value) is int or (isinstance(value, str) and RATIONAL.fullmatch(value)):
        return Fraction(value)
    raise ValueError(f"expected an exact number, found {_excerpt(value)}")


def _witness(value: object) -> object:
    if not isinstance(value, Mapping) or str(value.get("kind")) not in WITNESSES:
        raise ValueError(f"expected a witness of one of the kinds {', '.join(WITNESSES)}")
    body = {key: item for key, item in value.items() if key != "kind"}
    return _adapter(WITNESSES[value["kind"]]).validate_python(body)


_LEAVES: dict[object, Any] = {
    int: Annotated[int, pydantic.PlainValidator(_whole)],
    Fraction: Annotated[object, pydantic.PlainValidator(_rational)],
    Witness: Annotated[object, pydantic.PlainValidator(_witness)],
    str: pydantic.StrictStr,
    bool: pydantic.StrictBool,
}


@cache
def _adapter(record: type) -> pydantic.TypeAdapter[Any]:
    return pydantic.TypeAdapter(_schema(record))


def _schema(hint: Any) -> Any:
    """Derive the JSON shape from the core's own dataclasses, so that the two cannot drift apart."""
    if hint in _LEAVES:
        return _LEAVES[hint]
    arguments = get_args(hint)
    if get_origin(hint) is tuple and arguments[1:] == (...,):
        items = tuple.__class_getitem__((_schema(arguments[0]), ...))
        return Annotated[items, pydantic.FailFast()]
    if get_origin(hint) is UnionType and arguments[1:] == (NoneType,):
        return _schema(arguments[0]) | None
    hints = get_type_hints(hint)
    members: dict[str, Any] = {
        f.name: (_schema(hints[f.name]), f.default if (hint, f.name) in OPTIONAL else ...)
        for f in dataclasses.fields(hint)
    }
    config = pydantic.ConfigDict(extra="forbid")
    model = pydantic.create_model(hint.__name__, __config__=config, **members)
    return Annotated[model, pydantic.AfterValidator(lambda checked: hint(**dict(checked)))]
