"""Takes a draft through one step: the step's rules first, then every field moves by its name.

A value that is left with no place is refused, so a missing rule cannot give a wrong model.
"""

from functools import cache, partial

from ...errors import InputError
from ..document import folded, version_text
from .draft import Draft, Item, in_groups
from .layout import Layout, Value, layout
from .outputs import rename_outputs
from .step import Step

_OLDEST_ENGINE = (23, 1)


def _is_same(value: Value, default: Value | None) -> bool:
    try:
        return default is not None and float(value) == float(default)
    except (ValueError, TypeError):
        return str(value).lower() == str(default).lower()


def _refuse(draft: Draft, item: Item, cause: str, remedy: str) -> None:
    own = item.entry.model.version
    other = f", or give --energyplus a copy of {version_text(own)}" if own and own >= _OLDEST_ENGINE else ""
    draft.refuse(item.entry, f"EnergyPlus {version_text(draft.version)} {cause}. {remedy}{other}.")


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


class _Move:
    """From one layout to the next. Its tables go by the fields' new names."""

    def __init__(self, step: Step, old: Layout, new: Layout) -> None:
        self.step, self.old, self.new = step, old, new
        self.names = step.fields.get(old.kind, {})
        self.before = {self.names.get(key, key): form for key, form in (old.fields | old.group).items()}
        self.after = new.fields | new.group
        self.new_choices = {
            (key, former.lower()): choice
            for former, choice in step.choices.items()
            for key, form in self.after.items()
            if choice.lower() in form.choices and former.lower() not in form.choices
        }
        self.is_idle = old.kind == "Version" or (self.before == self.after and not self.names and not self.new_choices)
        self.former_defaults = {key: x for key in new.fields if (x := self._former_default(key)) is not None}
        was_required = {key for key, form in self.before.items() if form.is_required}
        needed = (key for key, form in new.fields.items() if form.is_required and form.default is None)
        self.newly_required = [key for key in needed if key not in was_required]

    def _former_default(self, key: str) -> Value | None:
        """What a blank meant, where it means something else now."""
        if key not in self.before or key in self.step.corrected_defaults.get(self.old.kind, ()):
            return None
        default = self.before[key].default
        renamed = self.new_choices.get((key, folded(str(default))), default)
        return None if renamed is None or _is_same(renamed, self.after[key].default) else default

    def _has_lost(self, key: str, choice: str) -> bool:
        """A word that was never a choice is an ordinary slip, and left for EnergyPlus to name."""
        was_offered, form = key in self.before and choice in self.before[key].choices, self.after[key]
        return was_offered and choice not in form.choices and (bool(form.choices) or form.type != "string")

    def _is_spare(self, key: str, value: Value) -> bool:
        """A field that a version adds has the former behaviour as its default."""
        is_neutral = self.step.new < self.step.old and _is_same(value, self.before[key].default)
        return value == "" or is_neutral or key in self.step.unused.get(self.old.kind, ())

    def apply(self, draft: Draft, item: Item) -> None:
        if not self.is_idle:
            self._arrange(item)
            self._check(draft, item)
        item.layout = self.new

    def _arrange(self, item: Item) -> None:
        if self.names:
            holders = (item.fields, *item.groups)
            item.fields, *item.groups = ({self.names.get(key, key): x for key, x in old.items()} for old in holders)
        if self.old.kind in self.step.regrouped:
            (_to_groups if self.new.group else _to_numbered)(item, self.new)
        item.fields |= {key: value for key, value in self.former_defaults.items() if not item.has(key)}
        for holder, key in item.cells() if self.new_choices else ():
            holder[key] = self.new_choices.get((key, str(holder[key]).lower()), holder[key])

    def _check(self, draft: Draft, item: Item) -> None:
        for holder, key in list(item.cells()):
            if key in self.after:
                if self._has_lost(key, str(holder[key]).lower()):
                    _refuse(draft, item, f"has no choice '{holder[key]}' for {key}", "Give it another value")
            elif key in self.before and not self._is_spare(key, holder.pop(key)):
                _refuse(draft, item, f"has no place for its {key}", "Leave that out")
        for key in self.newly_required:
            if not item.has(key):
                _refuse(draft, item, f"needs {key}, which is blank", "Fill it in")


def _apply_rules(draft: Draft, step: Step) -> None:
    if step.first:
        step.first(draft)
    for kind, rule in step.rules.items():
        for item in draft.all(*draft.kinds(kind)) if kind.endswith(":") else draft.all(kind):
            try:
                rule(draft, item)
            except InputError as error:
                draft.refuse(item.entry, str(error))
                draft.remove(item)


def _rename_types(draft: Draft, step: Step) -> None:
    renamed = {old.lower(): new for old, new in step.types.items() if draft.all(old)}
    for item in draft.everything() if renamed else ():
        if item.kind in step.types:
            draft.recast(item, step.types[item.kind])
        for holder, key in item.cells():
            if key.endswith("object_type"):
                holder[key] = renamed.get(str(holder[key]).lower(), holder[key])


def take_step(draft: Draft, step: Step) -> None:
    draft.version = step.new
    _apply_rules(draft, step)
    _rename_types(draft, step)
    move = cache(partial(_Move, step))
    for item in draft.everything():
        new = layout(step.new, item.kind)
        if new is None:
            _refuse(draft, item, "has no such object", "Remove it")
            draft.remove(item)
        elif item.layout is not new:
            move(item.layout, new).apply(draft, item)
    rename_outputs(draft, step.old, step.new)
