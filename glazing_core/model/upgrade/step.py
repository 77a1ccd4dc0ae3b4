"""One step between neighbouring versions: its rules first, then every field moves by its name.

A value that is left with no place is refused, so a missing rule cannot give a wrong model.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from ...errors import InputError
from ..document import Version, version_text
from .draft import Draft, Fields, Item
from .layout import Field, Layout, Value, layout
from .outputs import rename_outputs
from .syntax import in_groups

Rule = Callable[[Draft, Item], None]


def _inverse(pairs: Mapping[str, str]) -> dict[str, str]:
    return {new: old for old, new in reversed(list(pairs.items()))}


def _is_same(value: Value, default: Value | None) -> bool:
    try:
        return default is not None and float(value) == float(default)
    except (ValueError, TypeError):
        return str(value).lower() == str(default).lower()


@dataclass(frozen=True)
class _Changes:
    """What differs between the fields of an object type before and after a step, under the names they have after."""

    defaults: dict[str, Value]  # the former default, where it is another one now
    lost_choices: dict[str, set[str]]
    required: list[str]  # newly so


@dataclass(frozen=True, eq=False)
class Step:
    old: Version
    new: Version
    rules: Mapping[str, Rule] = field(default_factory=dict)  # in order; by object type, or a "Family:" of them
    types: Mapping[str, str] = field(default_factory=dict)  # renamed object types
    fields: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # renamed, by former object type
    choices: Mapping[str, str] = field(default_factory=dict)  # renamed, in each field that offers only the new one
    regrouped: Collection[str] = ()  # object types whose numbered fields became repeated ones
    unused: Mapping[str, Collection[str]] = field(default_factory=dict)  # one version's fields that change no result
    corrected_defaults: Mapping[str, Collection[str]] = field(default_factory=dict)  # a blank meant this all along
    rules_down: Mapping[str, Rule] = field(default_factory=dict)

    def reverse(self) -> Step:
        return Step(
            old=self.new,
            new=self.old,
            rules=self.rules_down,
            types=_inverse(self.types),
            fields={self.types.get(kind, kind): _inverse(names) for kind, names in self.fields.items()},
            choices=_inverse(self.choices),
            regrouped=self.regrouped,
            unused=self.unused,
            corrected_defaults=self.corrected_defaults,
        )

    def take(self, draft: Draft) -> None:
        draft.version = self.new
        for kind, rule in self.rules.items():
            for item in draft.all(*draft.kinds(kind)) if kind.endswith(":") else draft.all(kind):
                self._try(rule, draft, item)
        self._rename_types(draft)
        for kind in list(draft.by_kind):
            new = layout(self.new, kind)
            for item in draft.all(kind):
                if new is None:
                    self._try(self._refuse_type, draft, item)
                elif item.layout is not new:
                    self._move(draft, item, new)
        rename_outputs(draft, self.old, self.new)

    def _try(self, rule: Rule, draft: Draft, item: Item) -> None:
        try:
            rule(draft, item)
        except InputError as error:
            draft.refuse(item.entry, str(error))
            draft.remove(item)

    def _advice(self, action: str) -> str:
        return f"{action}, or run the model with EnergyPlus {version_text(self.old)} (--energyplus)."

    def _refuse_type(self, draft: Draft, item: Item) -> None:
        raise InputError(f"EnergyPlus {version_text(self.new)} has no such object. {self._advice('Remove it')}")

    def _rename_types(self, draft: Draft) -> None:
        renamed = {old.lower(): new for old, new in self.types.items() if draft.all(old)}
        for item in draft.everything() if renamed else ():
            if item.kind in self.types:
                draft.recast(item, self.types[item.kind])
            for holder, key in item.cells():
                if key.endswith("object_type"):
                    holder[key] = renamed.get(str(holder[key]).lower(), holder[key])

    def _move(self, draft: Draft, item: Item, new: Layout) -> None:
        old = item.layout
        if not self._leaves_alone(old, new):
            self._rename_fields(item)
            if old.kind in self.regrouped:
                (_to_groups if new.group else _to_numbered)(item, new)
            changes = self._changes(old, new)
            item.fields |= {key: value for key, value in changes.defaults.items() if not item.has(key)}
            for problem in self._settle(item, new, changes):
                draft.refuse(item.entry, f"EnergyPlus {version_text(self.new)} {problem}")
        item.layout = new

    @lru_cache(maxsize=64)  # noqa: B019 (a step lives as long as the program)
    def _leaves_alone(self, old: Layout, new: Layout) -> bool:
        is_alike = old.fields == new.fields and old.group == new.group and not self._renamed_choices(new)
        return is_alike or old.kind == "Version"

    @lru_cache(maxsize=64)  # noqa: B019
    def _renamed_choices(self, new: Layout) -> dict[str, dict[str, str]]:
        """For each field, the new choice by the old one in lower case."""
        offered = {key: form.choices for key, form in (new.fields | new.group).items()}
        renamed = {
            key: {a.lower(): b for a, b in self.choices.items() if b.lower() in words and a.lower() not in words}
            for key, words in offered.items()
        }
        return {key: words for key, words in renamed.items() if words}

    @lru_cache(maxsize=64)  # noqa: B019
    def _changes(self, old: Layout, new: Layout) -> _Changes:
        names = self.fields.get(old.kind, {})
        before = {names.get(key, key): form for key, form in (old.fields | old.group).items()}
        defaults = {}
        for key in new.fields.keys() & before.keys() - set(self.corrected_defaults.get(old.kind, ())):
            default = before[key].default
            if default is not None and not _is_same(self.choices.get(str(default), default), new.fields[key].default):
                defaults[key] = default
        lost = {
            key: before[key].choices.keys() - form.choices.keys()
            for key, form in (new.fields | new.group).items()
            if key in before and (form.choices or form.type != "string")
        }
        required = [key for key, form in new.fields.items() if form.is_required and not _is_required(before.get(key))]
        return _Changes(dict(sorted(defaults.items())), lost, required)

    def _rename_fields(self, item: Item) -> None:
        if names := self.fields.get(item.layout.kind):
            item.fields, *item.groups = (
                {names.get(key, key): value for key, value in holder.items()} for holder in (item.fields, *item.groups)
            )

    def _settle(self, item: Item, new: Layout, changes: _Changes) -> list[str]:
        """Renames choices, and takes out the fields that have no place. Returns what is lost by that."""
        problems = []
        before, renamed = item.layout.fields | item.layout.group, self._renamed_choices(new)
        for holder, key in list(item.cells()):
            value = holder[key]
            if key in new.fields or key in new.group:
                word = str(value).lower()
                if word in renamed.get(key, ()):
                    holder[key] = renamed[key][word]
                elif word in changes.lost_choices.get(key, ()):
                    problems.append(f"has no choice '{value}' for {key}. {self._advice('Choose another')}")
            elif key in before:
                del holder[key]
                is_neutral = self.new < self.old and _is_same(value, before[key].default)
                if value != "" and not is_neutral and key not in self.unused.get(item.layout.kind, ()):
                    problems.append(f"has no field {key}. {self._advice('Leave it blank')}")
        missing = [key for key in changes.required if not item.has(key) and new.fields[key].default is None]
        return problems + [f"needs {key}, which is blank. {self._advice('Fill it in')}" for key in missing]


def _is_required(form: Field | None) -> bool:
    return form is not None and form.is_required


def _to_groups(item: Item, new: Layout) -> None:
    numbered = [item.fields.pop(key, "") for key in item.layout.fields if key not in new.fields]
    groups = in_groups(numbered + item.surplus, list(new.group))
    item.groups, item.surplus = [group for group in groups if any(value != "" for value in group.values())], []


def _to_numbered(item: Item, new: Layout) -> None:
    """Groups beyond the last numbered field stay, and are refused."""
    numbered = [key for key in new.fields if key not in item.layout.fields]
    room = len(numbered) // len(item.layout.group)
    values = [group.get(key, "") for group in item.groups[:room] for key in item.layout.group]
    item.fields |= dict(zip(numbered, values, strict=False))
    item.groups = item.groups[room:]


def column(key: str, values: Collection[Value]) -> list[Fields]:
    """Groups of one field each."""
    return [{key: value} for value in values]
