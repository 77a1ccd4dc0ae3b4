"""Ordinary errors in a model, found from EnergyPlus's schema without running it."""

from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from itertools import islice
from typing import Any

from ..errors import InputError, error_at, merged
from ..formats.text import number
from .document import Entry, Model, folded
from .geometry import SURFACE_KINDS

# The engine stops on every unknown name in these lists. Others may name what it makes itself, or go unread.
_CHECKED_LISTS = {
    "ConstructionNames": "construction",
    "MaterialName": "material",
    "ScheduleNames": "schedule",
    "ZoneNames": "zone",
    "ZoneAndZoneListNames": "zone",
}
# It also takes objects of these kinds, which the schema leaves out of the lists.
_ALSO_TAKEN = {"construction": ("Construction:",), "material": ("WindowMaterial:",), "zone": ("Space",)}
_OUTSIDE_SCHEDULES = (
    "ExternalInterface:FunctionalMockupUnitExport:To:Schedule",
    "ExternalInterface:FunctionalMockupUnitImport:To:Schedule",
)
# No two objects in one of these lists may have names that differ only in letter case.
_UNIQUE_LISTS = ("ConstructionNames", "MaterialName", "ScheduleNames", "ZoneNames", "AllHeatTranSurfNames")
_ALWAYS_READ = ("schedule_name", "availability_schedule_name", "construction_name")  # besides required fields
_BUILT_IN_NAMES = ("constant-0.0", "constant-1.0")  # schedules
_MOST_FAULTS = 20


class _Names:
    """The names that each of the schema's lists allows."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._lists: dict[tuple[str, ...], dict[str, str]] = {}

    def entries(self, *lists: str) -> list[Entry]:
        kinds = {kind for name in lists for kind in self.model.schema.get_types_providing_reference(name)}
        return self.model.all(*sorted(kinds))

    def of(self, lists: tuple[str, ...]) -> dict[str, str]:
        if lists not in self._lists:
            names = [entry.name for entry in self.entries(*lists)]
            if "ScheduleNames" in lists:
                names += [x.name or x.text("schedule_name") for x in self.model.all(*_OUTSIDE_SCHEDULES)]
            self._lists[lists] = {folded(name): name for name in names}
        return self._lists[lists]


def _hint(word: str, known: dict[str, str]) -> str:
    nearest = get_close_matches(word.lower(), list(known)[:2000], n=1)
    return f" Did you mean '{known[nearest[0]]}'?" if nearest else ""


def _unknown_name(value: str, rules: dict[str, Any], names: _Names) -> str:
    lists = tuple(rules.get("object_list", ()))
    what = next((_CHECKED_LISTS[name] for name in lists if name in _CHECKED_LISTS), None)
    if what is None or folded(value) in names.of(lists) or value.lower() in _BUILT_IN_NAMES:
        return ""
    if other := names.model.anything_called(value):
        is_taken = other.kind.startswith(_ALSO_TAKEN.get(what, ()))
        return "" if is_taken else f"'{value}' is a {other.kind}, and a {what} is needed here. Correct the name."
    return f"unknown {what} '{value}'.{_hint(value, names.of(lists))} Define it, or correct the name."


def _wrong_value(key: str, value: Any, rules: dict[str, Any]) -> str:
    if "anyOf" in rules or rules.get("type") not in ("number", "integer"):
        choices = {str(x).lower(): str(x) for x in rules.get("enum", ()) if x}
        is_wrong = choices and str(value).lower() not in choices
        return f"{key} cannot be '{value}'.{_hint(str(value), choices)}" if is_wrong else ""
    try:
        size = number(value, key)
    except InputError as error:
        return str(error)
    low, high = rules.get("minimum", size), rules.get("maximum", size)
    if low <= size <= high:
        return ""
    return f"{key} is {size:g}; it must be at {f'least {low:g}' if size < low else f'most {high:g}'}."


def _faults_of(entry: Entry, names: _Names, keys: Iterable[str] | None = None) -> Iterator[str]:
    schema = entry.model.schema
    properties = schema.get_inner_schema(entry.kind).get("properties", {})
    required = schema.get_required_fields(entry.kind)
    for key in entry.fields.keys() & set(keys or properties) & properties.keys():
        value, rules = entry.fields[key], properties[key]
        if not isinstance(value, list):
            is_read = key in required or key in _ALWAYS_READ or entry.kind == "Construction"
            faults = _unknown_name(str(value), rules, names) if is_read else "", _wrong_value(key, value, rules)
            yield from filter(None, faults)
    if keys is None:
        missing = (key for key in required if key not in entry.fields)
        yield from (f"{key} is blank; fill it in." for key in missing if properties[key].get("type") != "array")


def _listed(found: Iterable[tuple[Entry, Iterable[str]]]) -> list[InputError]:
    faults = (error_at(fault, entry) for entry, faults in found for fault in sorted(faults))
    return merged(islice(faults, _MOST_FAULTS * 25))[:_MOST_FAULTS]


def envelope_faults(model: Model) -> list[InputError]:
    """Walls, roofs and floors whose construction is unknown. This check is quick, and the engine never forgives it."""
    names = _Names(model)
    return _listed((entry, _faults_of(entry, names, ["construction_name"])) for entry in model.all(*SURFACE_KINDS))


def _strange_kind(model: Model, kind: str, known: dict[str, str]) -> InputError:
    """Text that runs on into the next line's object is most likely a comment."""
    first, *others = kind.splitlines() or [""]
    advice = " If it is a comment, start it with '!'." if others else _hint(kind, known)
    cause = f"{model.first_line_of(kind)}'{first.strip()[:60]}' is not a type of EnergyPlus object.{advice}"
    return error_at(cause, model.path)


def _duplicates(model: Model, kinds: list[str], names: _Names) -> Iterator[InputError]:
    groups = [[(x.key, x) for x in names.entries(name)] for name in _UNIQUE_LISTS]
    for kind in kinds:
        entries = model.all(kind)
        if len(entries) > 1 and model.schema.get_object_schema(kind).get("maxProperties") == 1:
            yield error_at(
                f"a model can have only one {kind} object, and this has {len(entries)}. Remove the others.", entries[1]
            )
        groups.append([(x.name, x) for x in entries if x.name])
    repeated: dict[Entry, Entry] = {}
    for group in groups:
        firsts = dict(reversed(group))
        repeated |= {entry: firsts[name] for name, entry in group if firsts[name] is not entry}
    for entry, first in repeated.items():
        yield error_at(f"the {first.kind} '{first.name}' has the same name. Rename or remove one of the two.", entry)


def likely_faults(model: Model) -> list[InputError]:
    """What the engine will most likely stop on. It has the last word, as it passes over some objects unread."""
    kinds = {kind: model.schema.resolve_type_name(kind) for kind in model.kinds()}
    known = {kind.lower(): kind for kind in model.schema.object_types}
    unknown = [kind for kind, resolved in kinds.items() if resolved is None]
    strange = [_strange_kind(model, kind, known) for kind in unknown[:_MOST_FAULTS]]
    names, present = _Names(model), list(filter(None, kinds.values()))
    repeated = list(islice(_duplicates(model, present, names), _MOST_FAULTS))
    return strange + repeated + _listed((entry, _faults_of(entry, names)) for entry in model.all(*present))
