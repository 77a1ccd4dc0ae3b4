"""Where two models of one version differ. They are read through `Model`, not by the upgrade's own reader."""

from collections import Counter

from glazing_core.idf.document import folded


def _plain(value):
    try:
        return float(f"{float(value):.5g}")
    except ValueError:
        return folded(value)


def _fields(model, entry):
    """A value that equals the default counts as a blank."""
    stated = {key: x for key, x in entry.fields.items() if not isinstance(x, list) and not key.startswith("idf_")}
    defaults = {key: model.schema.get_field_default(entry.kind, key) for key in stated}
    fields = {
        key: _plain(x) for key, x in stated.items() if defaults[key] is None or _plain(x) != _plain(defaults[key])
    }
    return fields | {f"{key}[{i}]": _plain(x) for i, group in enumerate(entry.groups) for key, x in group.items()}


def _objects(model):
    """Named objects by type and name; the others by their whole content."""
    named, nameless = {}, Counter()
    for kind in filter(None, map(model.schema.resolve_type_name, model.kinds())):
        entries = model.all(kind) if kind != "Version" else []
        for entry in entries:
            if model.schema.has_name(kind):
                named[kind, folded(entry.name)] = _fields(model, entry)
            elif model.schema.get_object_schema(kind).get("maxProperties") == 1:
                named[kind, ""] = _fields(model, entry)
            else:
                nameless[kind, str(sorted(_fields(model, entry).items()))] = 1
    return named | {key: {} for key in nameless}


def differences(ours, theirs):
    """Rows of object type, name, field, our value and theirs. An object that one side lacks has the field `*`."""
    left, right = _objects(ours), _objects(theirs)
    rows = []
    for key in sorted(left.keys() | right.keys()):
        if key not in left or key not in right:
            rows.append((*key, "*", key in left, key in right))
        else:
            fields = sorted(left[key].keys() | right[key].keys())
            rows += [
                (*key, x, left[key].get(x), right[key].get(x)) for x in fields if left[key].get(x) != right[key].get(x)
            ]
    return rows
