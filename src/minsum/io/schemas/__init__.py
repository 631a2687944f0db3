"""JSON Schemas of the two stored forms. `python -m minsum.io.schemas` writes them anew."""

import dataclasses
import json
from fractions import Fraction
from pathlib import Path
from types import UnionType
from typing import Any, get_args, get_origin, get_type_hints

from minsum.core.certificate import Certificate
from minsum.core.witnesses.base import Witness
from minsum.io import certificates
from minsum.io.one_file import StoredInstance

FOLDER = Path(__file__).parent

Schema = dict[str, Any]

_DIALECT = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
_LEAVES: dict[object, Schema] = {
    str: {"type": "string"},
    bool: {"type": "boolean"},
    type(None): {"type": "null"},
    int: {"$ref": "#/$defs/Whole"},
    Fraction: {"$ref": "#/$defs/Exact"},
    Witness: {"$ref": "#/$defs/Witness"},
}


def generated() -> dict[Path, str]:
    """Return the text that each shipped schema should have."""
    instance = StoredInstance.model_json_schema() | {"title": "minsum instance"}
    schemas = {"instance": instance, "certificate": _of_certificates()}
    return {
        FOLDER / f"{name}.schema.json": json.dumps(_DIALECT | schema, indent=1) + "\n"
        for name, schema in schemas.items()
    }


def _of_certificates() -> Schema:
    """Follow the core's own dataclasses, as the reader of certificates does."""
    definitions: Schema = {
        name: {"anyOf": [{"type": "integer"}, {"type": "string", "pattern": f"^{text.pattern}$"}]}
        for name, text in (("Whole", certificates.WHOLE), ("Exact", certificates.RATIONAL))
    }
    kinds = sorted(certificates.WITNESSES.items())
    definitions["Witness"] = {"oneOf": [_of_type(witness, definitions) for _, witness in kinds]}
    schema = _of_record(Certificate, definitions)
    newer = [*certificates.NEW_IN_VERSION_2]
    schema["properties"] |= {
        "format": {"const": certificates.FORMAT},
        "version": {"enum": [*certificates.VERSIONS]},
        "about": {"type": "object"},
    }
    schema["required"] = [
        "format",
        "version",
        *(key for key in schema["required"] if key not in newer),
    ]
    return {
        "title": "minsum certificate",
        **schema,
        "description": "The shape of a certificate. Only a verifier can say whether it is true.",
        "if": {"properties": {"version": {"const": 1}}},
        "then": {"properties": dict.fromkeys(newer, False)},
        "else": {"required": newer},
        "$defs": dict(sorted(definitions.items())),
    }


def _of_type(hint: Any, definitions: Schema) -> Schema:
    if hint in _LEAVES:
        return _LEAVES[hint]
    if get_origin(hint) is tuple:
        return {"type": "array", "items": _of_type(get_args(hint)[0], definitions)}
    if get_origin(hint) is UnionType:
        return {"anyOf": [_of_type(option, definitions) for option in get_args(hint)]}
    if hint.__name__ not in definitions:
        definitions[hint.__name__] = {}
        definitions[hint.__name__] = _of_record(hint, definitions)
    return {"$ref": f"#/$defs/{hint.__name__}"}


def _of_record(record: Any, definitions: Schema) -> Schema:
    hints, fields = get_type_hints(record), dataclasses.fields(record)
    kind = {"kind": {"const": record.kind}} if issubclass(record, Witness) else {}
    return {
        "type": "object",
        "properties": kind | {f.name: _of_type(hints[f.name], definitions) for f in fields},
        "required": [
            *kind,
            *(f.name for f in fields if (record, f.name) not in certificates.OPTIONAL),
        ],
        "additionalProperties": False,
    }
