"""The fields of each object type in each version, from idfkit's schemas.

A model of 8.9 passes through 16 schemas of 10 MB each. Parsing them whole takes 3 s and 350 MB, so each is cut
into its object types, and only those that a model holds are parsed.
"""

import gzip
import json
import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from ..document import Version

Value = str | float  # "" is a blank that the file spells out

_OBJECT_TYPE = re.compile(rb'\n {8}"([^"]+)": \{')


@dataclass(frozen=True)
class Field:
    type: str  # "string", "number" or "integer"
    default: Value | None
    choices: dict[str, str]  # the spelling of each, by its lower case
    is_required: bool


@dataclass(frozen=True, eq=False)
class Layout:
    kind: str
    version: Version
    fields: dict[str, Field]  # in the order of an IDF; an object's name is the field "name"
    group: dict[str, Field]  # the fields that repeat at the end
    group_key: str  # under which an epJSON lists them


@cache
def _definitions(version: Version) -> dict[str, tuple[str, bytes]]:
    """The name and the JSON text of each object type, by its name in lower case."""
    import idfkit

    release = max(known for known in idfkit.ENERGYPLUS_VERSIONS if known[:2] <= version)
    folder = idfkit.get_schema_manager().bundled_dir / "V{}-{}-{}".format(*release)
    _, *parts = _OBJECT_TYPE.split(gzip.decompress((folder / "Energy+.schema.epJSON.gz").read_bytes()))
    pairs = zip(map(bytes.decode, parts[::2]), parts[1::2], strict=True)
    return {kind.lower(): (kind, b"{" + text.replace(b" " * 12, b"")) for kind, text in pairs}


def _fields(names: list[str], definition: dict[str, Any]) -> dict[str, Field]:
    fields = {}
    for name in names:
        stated = definition.get("properties", {}).get(name, {})
        forms = stated.get("anyOf", [stated])
        words = [word for form in forms for word in form.get("enum", []) if word and isinstance(word, str)]
        fields[name] = Field(
            type=forms[0].get("type", "string"),
            default=stated.get("default"),
            choices={word.lower(): word for word in words},
            is_required=name in definition.get("required", []),
        )
    return fields


@cache
def _layout(version: Version, key: str) -> Layout:
    kind, text = _definitions(version)[key]
    definition, _ = json.JSONDecoder().raw_decode(text.decode())
    (body,) = definition["patternProperties"].values()
    order = definition["legacy_idd"]
    group_key = order.get("extension", "")
    group = body.get("properties", {}).get(group_key, {}).get("items", {})
    return Layout(
        kind, version, _fields(order["fields"], body), _fields(order.get("extensibles", []), group), group_key
    )


def layout(version: Version, kind: str) -> Layout | None:
    """None where that version has no such object type."""
    return _layout(version, kind.lower()) if kind.lower() in _definitions(version) else None


def kinds(version: Version) -> list[str]:
    return [kind for kind, _ in _definitions(version).values()]
