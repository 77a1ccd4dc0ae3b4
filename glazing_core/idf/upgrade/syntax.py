"""A draft from a model's text, and back.

An `Entry` leaves blanks out. Here they are kept, because EnergyPlus counts an IDF object's fields, and a blank
group holds the place of those after it.
"""

import json
import re
from typing import Any

from ..document import BLANK, COMMENT, Entry, Model, Version, version_text
from .draft import Draft, Fields, Item, in_groups
from .layout import Field, Layout, Value, layout

_STALE_COUNTS = ("idf_max_fields", "idf_max_extensible_fields")


def _written_values(entry: Entry) -> list[Value]:
    assert entry.span is not None
    text = COMMENT.sub("", entry.model.source[entry.span[0] : entry.span[1] - 1])
    return [value.strip(BLANK) for value in text.split(",")[1:]]


def _from_idf(entry: Entry, form: Layout) -> Item:
    values = _written_values(entry)
    item = Item(form.kind, form, entry, dict(zip(form.fields, values, strict=False)))
    rest = values[len(form.fields) :]
    if form.group:
        item.groups = in_groups(rest, list(form.group))
    elif any(rest):
        item.surplus = rest
    return item


def _from_json(entry: Entry, form: Layout) -> Item:
    item = Item(form.kind, form, entry, {"name": entry.name} if "name" in form.fields else {})
    for key, value in entry.fields.items():
        if key == form.group_key and isinstance(value, list) and all(isinstance(group, dict) for group in value):
            item.groups = [dict(group) for group in value]
        elif key in form.fields and key != "name":
            item.fields[key] = value
        elif key not in _STALE_COUNTS:
            item.unknown[key] = value
    return item


def _refuse_stranger(draft: Draft, model: Model, kind: str, target: Version) -> None:
    """A type that only the target has: its fields cannot be told, and the stated version is likely wrong."""
    bare = COMMENT.sub(lambda comment: " " * len(comment[0]), model.source)
    found = re.search(rf"(?:^|;)\s*({re.escape(kind)})\s*[,;]", bare, re.I) if model.suffix == ".idf" else None
    draft.refuse(
        Entry(model, kind, "", {}, found.span(1) if found else None),
        f"the file states version {version_text(draft.version)}, which has no such object; "
        f"{version_text(target)} has. Correct the Version object, or remove this one.",
    )


def read_draft(model: Model, version: Version, target: Version) -> Draft:
    """Objects of unknown types stay out of it, and so stay in the text."""
    draft = Draft(version)
    for kind in model.kinds():
        form = layout(version, kind)
        if form is None:
            if stranger := layout(target, kind):
                _refuse_stranger(draft, model, stranger.kind, target)
        elif model.suffix == ".idf" or kind == form.kind:
            for entry in model.all(form.kind):
                draft.keep(_from_idf(entry, form) if entry.span else _from_json(entry, form))
    return draft


def _idf_rows(item: Item) -> list[list[str]]:
    def row(keys: list[str], holder: Fields, is_last: bool) -> list[str]:
        while is_last and keys and keys[-1] not in holder:
            keys.pop()
        return [str(holder.get(key, "")) for key in keys]

    fixed = row(list(item.layout.fields), item.fields, not item.groups and not item.surplus)
    groups = [row(list(item.layout.group), group, group is item.groups[-1]) for group in item.groups]
    return [[value] for value in (*fixed, *map(str, item.surplus))] + [group for group in groups if group]


def _as_idf(item: Item) -> str | None:
    """None where the user's text still holds."""
    rows = _idf_rows(item)
    is_same_kind = not item.is_added and item.kind.lower() == item.entry.kind.lower()
    if is_same_kind and [value for row in rows for value in row] == _written_values(item.entry):
        return None
    return ",\n    ".join([item.kind, *map(", ".join, rows)]) + ";"


def _idf_text(draft: Draft, model: Model) -> str:
    edits = [(item.entry.span, "") for item in draft.removed if item.entry.span and not item.is_added]
    added = []
    for item in draft.everything():
        text = _as_idf(item)
        if text is None:
            continue
        if item.surplus:
            draft.refuse(
                item.entry,
                "it has more values than fields. Look for a stray comma, a missing semicolon or a wrong Version.",
            )
        if item.entry.span and not item.is_added:
            edits.append((item.entry.span, text))
        else:
            added.append(text)
    parts, done = [], 0
    for (start, end), text in sorted(edits):
        parts += [model.source[done:start], text]
        done = end
    return "\n\n".join(["".join(parts) + model.source[done:], *added]) + "\n" * bool(added)


def _typed(value: Value, field: Field | None) -> Value:
    """An epJSON is strict about the letter case of a choice, and about whole numbers."""
    if field and isinstance(value, str):
        return field.choices.get(value.lower(), value)
    is_integer = field and field.type == "integer" and isinstance(value, float) and value.is_integer()
    return int(value) if is_integer else value


def _json_text(draft: Draft, model: Model) -> str:
    def typed(holder: Fields, form: dict[str, Field]) -> dict[str, Any]:
        return {key: _typed(value, form.get(key)) for key, value in holder.items() if value != ""}

    read = {item.entry.kind for item in (*draft.everything(), *draft.removed)}
    objects: dict[str, Any] = {kind: {} if kind in read else body for kind, body in json.loads(model.source).items()}
    for item in draft.everything():
        body = typed(item.fields, item.layout.fields)
        name = body.pop("name", item.entry.name)
        if item.groups:
            body[item.layout.group_key] = [typed(group, item.layout.group) for group in item.groups]
        if name in objects.setdefault(item.kind, {}):
            draft.refuse(item.entry, f"it becomes a second {item.kind} of the same name. Rename one of them.")
        objects[item.kind][name] = body | item.unknown
    return json.dumps({kind: body for kind, body in objects.items() if body != {}}, indent=1, ensure_ascii=False)


def write_draft(draft: Draft, model: Model) -> str:
    for item in draft.all("Version"):
        item.fields["version_identifier"] = version_text(draft.version)
    return _idf_text(draft, model) if model.suffix == ".idf" else _json_text(draft, model)
