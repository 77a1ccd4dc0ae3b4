"""An EnergyPlus model in either syntax. Field names and defaults come from idfkit's schema for its version.

Untouched objects of an IDF are written back character for character. No other module knows the syntax.
"""

from __future__ import annotations

import copy
import json
import re
import string
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any

from ..errors import InputError, located, unknown
from ..formats.igsdb import parse_json
from ..formats.text import number, read_bytes
from .encoding import FileEncoding, decode_model

MODEL_LIMIT_MB = 200
Version = tuple[int, int]

ASSUMED_VERSION = (25, 2)  # for a fragment or library file without one
BLANK = " \t\n\r\f\v"  # a no-break space is part of a name to EnergyPlus
_NAME_SHARING = (("Material", "WindowMaterial"), ("Construction",), ("Schedule",))  # all kinds of each have one list
_ASCII_LOWER = str.maketrans(string.ascii_uppercase, string.ascii_lowercase)
COMMENT = re.compile(r"![^\n]*")


@cache
def _schema(version: Version) -> Any:
    import idfkit

    older = [known for known in idfkit.ENERGYPLUS_VERSIONS if known[:2] <= version]
    return idfkit.get_schema(older[-1] if older else idfkit.ENERGYPLUS_VERSIONS[0])


def version_text(version: Version) -> str:
    return f"{version[0]}.{version[1]}"


def folded(name: str) -> str:
    """A name or a choice in lower case, for comparing. EnergyPlus folds ASCII letters only, so Ä and ä differ."""
    return name.lower() if name.isascii() else name.translate(_ASCII_LOWER)


@dataclass(eq=False)
class Entry:
    """One object. Fields have their epJSON names; blank ones are absent."""

    model: Model
    kind: str
    name: str
    fields: dict[str, Any]
    span: tuple[int, int] | None = None  # in the text of an IDF

    def __str__(self) -> str:
        written = self.model.as_written(self)
        line = written.model.line_at(written.span[0]) if written and written.span else ""
        return f"{self.model.path}: {line}{self.kind}" + (f" '{self.name}'" if self.name else "")

    @property
    def key(self) -> str:
        """Its name, for comparing with the `word` of a field that names it."""
        return folded(self.name)

    def _value(self, key: str, default: Any) -> Any:
        value = self.fields.get(key, default)
        return self.model.schema.get_field_default(self.kind, key) if value is None else value

    def text(self, key: str) -> str:
        return str(self._value(key, None) or "").strip(BLANK)

    def word(self, key: str) -> str:
        """A choice or a name, in lower case."""
        return folded(self.text(key))

    def number(self, key: str, default: float | None = None) -> float:
        value = self._value(key, default)
        if isinstance(value, str) and value.lower() in ("autocalculate", "autosize"):
            value = default
        if value is None:
            raise InputError(f"{key} is blank; it needs a number.")
        return number(value, key)

    @property
    def groups(self) -> list[dict[str, Any]]:
        """The repeated fields at the end of the object."""
        groups = self.fields.get(self.model.schema.get_extensible_wrapper_key(self.kind), [])
        if not isinstance(groups, list) or not all(isinstance(group, dict) for group in groups):
            raise InputError("its repeated fields must be a list of objects.")
        return groups

    def names(self, key: str) -> list[str]:
        return [str(group.get(key, "")) for group in self.groups]

    def column(self, key: str) -> list[float]:
        return [number(group.get(key, 0), key) for group in self.groups]


@dataclass
class _Raw:
    """An object of an IDF, not yet split into fields."""

    kind: str
    body: str
    span: tuple[int, int]


@dataclass(eq=False)
class Model:
    path: Path
    source: str
    spelling: FileEncoding = field(default_factory=FileEncoding)
    origin: Model | None = None  # the user's own file, where this model was made from it
    version: Version | None = None
    openings: list[Any] | None = None  # kept by `geometry.openings`; no edit adds or moves a window
    _raw: dict[str, list[_Raw]] = field(default_factory=dict)
    _json: dict[str, Any] | None = None
    _entries: dict[str, list[Entry]] = field(default_factory=dict)
    _by_name: dict[str, dict[str, Entry]] = field(default_factory=dict)
    _edited: dict[Entry, bool] = field(default_factory=dict)  # False: removed

    def __post_init__(self) -> None:
        with located(self.path):
            if self.source.lstrip().startswith("{"):
                self._json = parse_json(self.source)
                stated = str(self._json.get("Version", ""))
                stated = stated.partition("version_identifier")[2]
            else:
                self._split()
                stated = next((raw.body for raw in self._raw.get("version", [])), "")
            found = re.search(r"(\d{1,3})(?:\.(\d{1,3}))?", stated)
            self.version = (int(found[1]), int(found[2] or 0)) if found else None
            if not any(map(self.schema.resolve_type_name, self.kinds())):
                raise InputError("this is not an EnergyPlus model: it holds no IDF or epJSON objects.")

    @classmethod
    def read(cls, path: Path) -> Model:
        return cls(path, *decode_model(path, read_bytes(path, MODEL_LIMIT_MB)))

    def with_source(self, source: str) -> Model:
        """A model made from this one. Its messages still give the lines of the user's file."""
        return Model(self.path, source, self.spelling, self.origin or self)

    def duplicate(self) -> Model:
        """The model as it stands. An edit of either does not change the other."""
        twin = copy.copy(self)
        own = {entry: replace(entry, model=twin) for entry in chain(self._edited, *self._entries.values())}
        twin._entries = {kind: [own[entry] for entry in entries] for kind, entries in self._entries.items()}
        twin._edited = {own[entry]: is_kept for entry, is_kept in self._edited.items()}
        twin._by_name, twin.openings = {}, None
        return twin

    def same(self, entry: Entry) -> Entry:
        """This model's own copy of an object of the model that it is a duplicate of."""
        return self.require(entry.kind, entry.name, entry.kind)

    def as_written(self, entry: Entry) -> Entry | None:
        """The same object in the user's file, where that can be told."""
        if self.origin is None:
            return entry
        alike = [x for x in self.origin.all(entry.kind) if x.name == entry.name]
        return alike[0] if len(alike) == 1 else None

    @property
    def schema(self) -> Any:
        return _schema(self.version or ASSUMED_VERSION)

    @property
    def suffix(self) -> str:
        return ".idf" if self._json is None else ".epJSON"

    def kinds(self) -> list[str]:
        """The object types present when the model was read."""
        return list(self._raw if self._json is None else self._json)

    def line_at(self, position: int) -> str:
        """As the start of a message."""
        return f"line {self.source.count(chr(10), 0, position) + 1}: "

    def first_line_of(self, kind: str) -> str:
        """In the user's file, where that can be told."""
        written = self.origin or self
        return next((written.line_at(raw.span[0]) for raw in written._raw.get(kind, [])), "")

    def _split(self) -> None:
        bare = COMMENT.sub(lambda comment: " " * len(comment[0]), self.source)
        if re.search(r"^##\w", bare, re.M):
            raise InputError("it holds EP-Macro lines (##include and the like). Run EPMacro on it first.")
        *objects, rest = bare.split(";")
        start = 0
        for text in objects:
            kind, _, body = text.partition(",")
            end = start + len(text) + 1
            raw = _Raw(kind.strip(), body, (start + len(text) - len(text.lstrip()), end))
            self._raw.setdefault(raw.kind.lower(), []).append(raw)
            start = end
        if rest.strip() and objects:
            line = self.line_at(len(bare) - len(rest.lstrip()))
            raise InputError(f"{line}the last object has no closing semicolon. Add one, if the file is complete.")

    def _from_idf(self, kind: str, raw: _Raw) -> Entry:
        layout = self.schema.get_parsing_cache(kind)
        values = [value.strip(BLANK) for value in raw.body.split(",")]
        name = values.pop(0) if layout.has_name else ""
        keys = layout.field_names if layout.has_name else layout.all_field_names
        fields: dict[str, Any] = {key: value for key, value in zip(keys, values, strict=False) if value}
        rest, size = values[len(keys) :], layout.ext_size
        if size and layout.ext_wrapper_key:
            groups = (zip(layout.ext_field_names, rest[i : i + size], strict=False) for i in range(0, len(rest), size))
            filled = ({key: value for key, value in group if value} for group in groups)
            fields[layout.ext_wrapper_key] = [group for group in filled if group]
        return Entry(self, kind, name, fields, raw.span)

    def _of_kind(self, kind: str) -> list[Entry]:
        if kind not in self._entries:
            if self.schema.resolve_type_name(kind) is None:
                self._entries[kind] = []
            elif self._json is None:
                self._entries[kind] = [self._from_idf(kind, raw) for raw in self._raw.get(kind.lower(), [])]
            else:
                objects = self._json.get(kind, {})
                if not isinstance(objects, dict) or not all(isinstance(x, dict) for x in objects.values()):
                    raise InputError(f"{self.path}: {kind} must be an object of named objects.")
                self._entries[kind] = [
                    Entry(self, kind, name, {key: value for key, value in fields.items() if value != ""})
                    for name, fields in objects.items()
                ]
        return self._entries[kind]

    def all(self, *kinds: str) -> list[Entry]:
        return [entry for kind in kinds for entry in self._of_kind(kind)]

    def first(self, kind: str) -> Entry | None:
        return next(iter(self._of_kind(kind)), None)

    def by(self, key: str, kind: str) -> dict[str, Entry]:
        """The objects of a kind, by the name that each has in this field."""
        return {entry.word(key): entry for entry in self._of_kind(kind)}

    def find(self, name: str, *kinds: str) -> Entry | None:
        for kind in kinds:
            if kind not in self._by_name:
                self._by_name[kind] = {entry.key.strip(): entry for entry in reversed(self._of_kind(kind))}
            if entry := self._by_name[kind].get(folded(name).strip()):
                return entry
        return None

    def anything_called(self, name: str) -> Entry | None:
        return self.find(name, *filter(None, map(self.schema.resolve_type_name, self.kinds()))) if name else None

    def require(self, what: str, name: str, *kinds: str) -> Entry:
        """The object that another one names."""
        entry = self.find(name, *kinds)
        if entry is None and (other := self.anything_called(name)):
            raise InputError(f"'{name}' is a {other.kind}, and a {what} is needed here. Correct the name.")
        if entry is None:
            error = unknown(what, name, (entry.name for entry in self.all(*kinds)))
            raise InputError(f"{error} Define it, or correct the name.")
        return entry

    def add(self, kind: str, name: str = "", groups: list[dict[str, Any]] | None = None, **fields: Any) -> Entry:
        """A name that is taken gets a number; use the name of the entry returned."""
        wanted = name = self.spelling.writable(name) or f"glazing-core {kind}"
        family = next((x for x in _NAME_SHARING if kind.partition(":")[0] in x), None)
        kinds = [x for x in self.schema.object_types if x.partition(":")[0] in family] if family else [kind]
        count = 1
        while self.find(name, *kinds):
            count += 1
            name = f"{wanted} {count}"
        entry = Entry(self, kind, name, {})
        self.update(entry, groups, **fields)
        self._of_kind(kind).append(entry)
        self._by_name[kind][entry.key] = entry
        return entry

    def copy(self, entry: Entry, name: str, **changes: Any) -> Entry:
        """Without the keys by which an epJSON file remembers an object's place in an IDF."""
        fields = {key: value for key, value in entry.fields.items() if not key.startswith("idf_")}
        return self.add(entry.kind, name, None, **fields | changes)

    @property
    def is_edited(self) -> bool:
        return bool(self._edited)

    def update(self, entry: Entry, groups: list[dict[str, Any]] | None = None, **fields: Any) -> None:
        if groups is not None:
            fields[self.schema.get_extensible_wrapper_key(entry.kind)] = groups
        entry.fields = {key: value for key, value in (entry.fields | fields).items() if value != ""}
        self._edited[entry] = True

    def remove(self, entry: Entry) -> None:
        self._of_kind(entry.kind).remove(entry)
        self._by_name.pop(entry.kind, None)
        self._edited[entry] = False

    def _idf_lines(self, entry: Entry) -> Iterator[str]:
        layout = self.schema.get_parsing_cache(entry.kind)
        keys = list(layout.field_names if layout.has_name else layout.all_field_names)
        while keys and not entry.groups and keys[-1] not in entry.fields:
            keys.pop()
        if layout.has_name:
            yield entry.name
        yield from (str(entry.fields.get(key, "")) for key in keys)
        yield from (", ".join(str(group.get(key, "")) for key in layout.ext_field_names) for group in entry.groups)

    def _as_idf(self, entry: Entry) -> str:
        return ",\n    ".join([entry.kind, *self._idf_lines(entry)]) + ";"

    def one_field_a_line(self) -> str:
        """As an IDF without comments."""
        return re.sub(r"\s*([,;])\s*", "\\1\n", COMMENT.sub("", self._idf_text()), flags=re.ASCII)

    def _idf_text(self) -> str:
        if self._json is None:
            return self.text()
        kinds = dict.fromkeys([*self._json, *self._entries])
        return "\n\n".join(map(self._as_idf, self.all(*kinds))) + "\n"

    def _json_text(self, objects: dict[str, Any]) -> str:
        touched = sorted({entry.kind for entry in self._edited})
        objects = objects | {kind: {x.name: x.fields for x in self._entries[kind]} for kind in touched}
        indent = re.match(r'\s*{\n([ \t]*)"', self.source)
        kept = {kind: named for kind, named in objects.items() if named}
        text = json.dumps(kept, indent=indent[1] if indent else None, ensure_ascii=self.source.isascii())
        return text + self.source[len(self.source.rstrip()) :]

    def _pieces(self) -> Iterator[tuple[str, int | None]]:
        """The text in order; each piece that is the source's own comes with the line at which it starts there."""
        if self._json is not None:
            yield self._json_text(self._json), None
            return
        done = line = 0
        for (start, end), entry in sorted(((x.span, x) for x in self._edited if x.span), key=lambda pair: pair[0]):
            yield self.source[done:start], line
            yield self._as_idf(entry) if self._edited[entry] else "", None
            done, line = end, line + self.source.count("\n", done, end)
        yield self.source[done:], line
        yield from ((f"\n\n{self._as_idf(x)}", None) for x, is_kept in self._edited.items() if is_kept and not x.span)
        yield "\n", None

    def text(self) -> str:
        return "".join(text for text, _ in self._pieces())

    def data(self) -> bytes:
        """The file as the user saves it: in the same encoding, with the same mark and line ends."""
        spelling = self.spelling
        pieces = (spelling.with_line_ends(text, None if self.origin else line) for text, line in self._pieces())
        return spelling.mark + spelling.in_file("".join(pieces))

    def for_engine(self) -> bytes:
        """In its code page, unless a name is not ASCII: EnergyPlus takes those in UTF-8 only, a building's apart."""
        if self.spelling.encoding != "utf-8":
            kinds = dict.fromkeys([*filter(None, map(self.schema.resolve_type_name, self.kinds())), *self._entries])
            if not all(entry.name.isascii() for entry in self.all(*kinds) if entry.kind != "Building"):
                return FileEncoding().encode(self.text())
        return self.spelling.encode(self.text())
