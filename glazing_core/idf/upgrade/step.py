"""What one version of EnergyPlus changed in its input, beyond adding fields and objects."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field

from ..document import Version
from .draft import Draft, Item
from .layout import Value

Rule = Callable[[Draft, Item], None]  # may raise an InputError about its object


def blank_meant(key: str, value: Value) -> Rule:
    """The rule for a blank that changes its meaning in a way that the defaults of the two schemas do not show."""

    def fill(draft: Draft, item: Item) -> None:
        if not item.has(key):
            item.fields[key] = value

    return fill


def _inverse(pairs: Mapping[str, str]) -> dict[str, str]:
    return {new: old for old, new in reversed(list(pairs.items()))}


@dataclass(frozen=True, eq=False)
class Step:
    old: Version
    new: Version
    first: Callable[[Draft], None] | None = None  # a change that spans many objects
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
