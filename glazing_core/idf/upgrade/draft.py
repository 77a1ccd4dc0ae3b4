"""A model on its way between versions: objects that rules can edit, and what there is to tell the user."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from ...errors import InputError
from ...formats.text import number
from ..document import Entry, Version, folded
from .layout import Layout, Value, layout

Fields = dict[str, Value]

_SHARE_NAMES = (("Curve:", "Table:Lookup"), ("Schedule:",))  # a name must be unique across each of these
_MOST_NAMES = 5  # in one line of a refusal


def in_groups(values: list[Value], keys: list[str]) -> list[Fields]:
    return [dict(zip(keys, values[i : i + len(keys)], strict=False)) for i in range(0, len(values), len(keys))]


def word(group: Fields, key: str) -> str:
    """A choice or a name of a repeated group, in lower case."""
    return folded(str(group.get(key, "")))


def column(key: str, values: Iterable[Value]) -> list[Fields]:
    """Groups of one field each."""
    return [{key: value} for value in values]


@dataclass(eq=False)
class Item:
    """One object. During a step `layout` is still the one it comes from, and `kind` the type it will have."""

    kind: str
    layout: Layout
    entry: Entry  # the user's object that it is, or was made for
    fields: Fields
    groups: list[Fields] = field(default_factory=list)
    surplus: list[Value] = field(default_factory=list)  # of an IDF: values after the last field
    unknown: dict[str, Any] = field(default_factory=dict)  # of an epJSON: keys that are no fields
    is_added: bool = False

    @property
    def name(self) -> str:
        return str(self.fields.get("name", ""))

    def has(self, key: str) -> bool:
        return self.fields.get(key, "") != ""

    def value(self, key: str) -> Value:
        """A blank gives the default."""
        default = self.layout.fields[key].default if key in self.layout.fields else None
        return self.fields[key] if self.has(key) else "" if default is None else default

    def word(self, key: str) -> str:
        """A choice or a name, in lower case."""
        return folded(str(self.value(key)))

    def number(self, key: str) -> float:
        return number(self.value(key), key)

    def take(self, key: str) -> Value:
        """Removes the field. A blank gives the default."""
        value = self.value(key)
        self.fields.pop(key, None)
        return value

    def cells(self) -> Iterator[tuple[Fields, str]]:
        """Each field, repeated ones too, as the mapping that holds it and its key."""
        return ((holder, key) for holder in (self.fields, *self.groups) for key in holder)


@dataclass(eq=False)
class Draft:
    version: Version  # during a step, the one it leads to
    by_kind: dict[str, dict[Item, None]] = field(default_factory=dict)  # ordered sets
    removed: list[Item] = field(default_factory=list)
    _by_name: dict[str, dict[str, Item]] = field(default_factory=dict)
    _shared: dict[str, str] = field(default_factory=dict)
    _notes: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    _refusals: dict[tuple[str, str], list[Entry]] = field(default_factory=lambda: defaultdict(list))

    def all(self, *kinds: str) -> list[Item]:
        return [item for kind in kinds for item in self.by_kind.get(kind, ())]

    def everything(self) -> list[Item]:
        return self.all(*self.by_kind)

    def kinds(self, *starts: str) -> list[str]:
        return sorted(kind for kind in self.by_kind if kind.startswith(starts))

    def find(self, name: Value, *kinds: str) -> Item | None:
        """Letter case counts in neither the name nor the types."""
        for kind in map(str.lower, kinds):
            if kind not in self._by_name:
                items = self.all(*(known for known in self.by_kind if known.lower() == kind))
                self._by_name[kind] = {folded(item.name): item for item in reversed(items)}
            if item := self._by_name[kind].get(folded(str(name))):
                return item
        return None

    def free_name(self, wanted: str, *kinds: str) -> str:
        name, count = wanted, 1
        while self.find(name, *kinds):
            count += 1
            name = f"{wanted} {count}"
        return name

    def keep(self, item: Item) -> None:
        self.by_kind.setdefault(item.kind, {})[item] = None
        self._by_name.get(item.kind.lower(), {}).setdefault(folded(item.name), item)

    def add(self, cause: Item, kind: str, name: str, fields: Fields, groups: list[Fields] | None = None) -> str:
        """Adds an object of the coming version. Returns its name, which gets a number if it is taken."""
        new = layout(self.version, kind)
        assert new is not None
        namesakes = (self.kinds(*family) for family in _SHARE_NAMES if kind.startswith(family))
        name = self.free_name(name, kind, *next(namesakes, ()))
        self.keep(Item(kind, new, cause.entry, {"name": name} | fields, groups or [], is_added=True))
        return name

    def share(self, cause: Item, kind: str, name: str, fields: Fields, groups: list[Fields] | None = None) -> str:
        """Like `add`, but only once for all who ask. An object of the user's with that name is never used for it."""
        if name not in self._shared:
            self._shared[name] = self.add(cause, kind, name, fields, groups)
        return self._shared[name]

    def _forget(self, item: Item) -> None:
        del self.by_kind[item.kind][item]
        self._by_name.get(item.kind.lower(), {}).pop(folded(item.name), None)

    def remove(self, item: Item) -> None:
        self._forget(item)
        self.removed.append(item)

    def recast(self, item: Item, kind: str, name: str = "") -> None:
        """Gives an object another type or name, in its place in the file."""
        self._forget(item)
        item.kind = kind
        if name:
            item.fields["name"] = name
        self.keep(item)

    def note(self, item: Item, text: str) -> None:
        self._notes[text][item.entry.kind] += 1

    def notes(self) -> list[str]:
        return [
            ", ".join(f"{kind} ({count})" for kind, count in counts.items()) + f": {text}"
            for text, counts in self._notes.items()
        ]

    def refuse(self, entry: Entry, problem: str) -> None:
        self._refusals[entry.kind, problem].append(entry)

    def raise_refusals(self) -> None:
        lines = []
        for (_, problem), entries in self._refusals.items():
            first, *others = dict.fromkeys(entries)
            names = [f"'{entry.name}'" for entry in others[:_MOST_NAMES] if entry.name]
            listed = ": " + ", ".join(names + ["…"] * (len(others) > len(names))) if names else ""
            lines.append(f"{first}{f' (and {len(others)} more{listed})' if others else ''}: {problem}")
        if lines:
            raise InputError("\n".join(lines))
