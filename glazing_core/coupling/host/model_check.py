"""Whether a model still is what the plugin's tables were made for.

The export and the plugin both take fingerprints of the objects that matter. The spelling of the file does not count:
not its comments, its layout, the order of its objects, letter case, or the way in which a number is written.
"""

import hashlib
import json
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

Fields = dict[str, str]  # without the blank ones: by position in an IDF, and by name in an epJSON file
NAME = "0"  # the key of an object's name, or else of its first field
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?")
_AUTOMATIC = ("autocalculate", "autosize")


class Watch(NamedTuple):
    """The objects of a kind that matter, and which of their fields."""

    kind: str
    names: Sequence[str] | None = None  # as `spelled`; None for any
    pattern: str = ""  # that must be found in its values, which are joined by commas
    only: Sequence[str] | None = None  # keys of `Fields`; None for all
    ignored: Sequence[str] = ()


def spelled(value: Any) -> str:
    """The same for each spelling of a value."""
    if isinstance(value, list):
        return ",".join(spelled(group[key]) for group in value for key in sorted(group))
    text = str(value).strip().lower()
    if _NUMBER.fullmatch(text):
        return f"{float(text.replace('d', 'e')) + 0.0:.10g}"
    return "" if text in _AUTOMATIC else text


def _written(text: str, kinds: Collection[str]) -> Iterator[tuple[str, Mapping[Any, Any]]]:
    if text.lstrip().startswith("{"):
        for kind, named in json.loads(text).items():
            if kind.lower() in kinds:
                for name, fields in named.items():
                    yield kind, {NAME: name} | {key: x for key, x in fields.items() if not key.startswith("idf_")}
        return
    for written in re.sub(r"![^\r\n]*", "", text).split(";"):
        kind, _, body = written.partition(",")
        if kind.strip().lower() in kinds:
            yield kind.strip(), dict(enumerate(body.split(",")))


def read_objects(text: str, kinds: Collection[str]) -> dict[str, list[Fields]]:
    """By kind, in lower case."""
    objects: dict[str, list[Fields]] = {kind.lower(): [] for kind in kinds}
    for kind, values in _written(text, objects):
        objects[kind.lower()].append({str(key): x for key, value in values.items() if (x := spelled(value))})
    return objects


def fingerprints(objects: Mapping[str, Sequence[Fields]], watches: Sequence[Watch]) -> dict[str, str]:
    """From a digest of each watched object to words that name it."""
    found = {}
    for watch in watches:
        names = None if watch.names is None else set(watch.names)
        for fields in objects[watch.kind.lower()]:
            name = fields.get(NAME, "")
            if (names is None or name in names) and re.search(watch.pattern, ",".join(fields.values())):
                keys = (fields.keys() if watch.only is None else fields.keys() & watch.only) - set(watch.ignored)
                if keys:
                    content = ascii([watch.kind, name if names else "", sorted((key, fields[key]) for key in keys)])
                    found[hashlib.sha256(content.encode()).hexdigest()[:12]] = f"{watch.kind} '{name}'"
    return found


def changed_objects(then: Mapping[str, str], now: Mapping[str, str]) -> list[str]:
    """Those that were added, removed or edited."""
    return sorted({(now.get(digest) or then[digest]) for digest in then.keys() ^ now.keys()})
