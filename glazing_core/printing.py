"""Results as text and as JSON. A user's text is printed as it is, but for control characters."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from .notes import Note, grouped


def printable(text: object) -> str:
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", str(text))


class Printed:
    """A result whose text is what its command prints."""

    def _lines(self) -> Iterator[str]:
        raise NotImplementedError

    def __repr__(self) -> str:
        return printable("\n".join(self._lines()).rstrip())


@dataclass(frozen=True, repr=False, kw_only=True)
class Noted(Printed):
    """A result with notes. `assumptions` holds the same notes as sentences."""

    notes: tuple[Note, ...]
    assumptions: tuple[str, ...] = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "notes", tuple(dict.fromkeys(self.notes)))
        object.__setattr__(self, "assumptions", tuple(map(str, grouped(self.notes, ", ".join))))

    def to_dict(self) -> dict[str, Any]:
        """Return what the command prints with ``--json``."""
        values = {key: str(value) if isinstance(value, Path) else value for key, value in asdict(self).items()}
        return {key: values[key] for key in sorted(values, key=lambda key: key in ("notes", "assumptions"))}


def table(*rows: Sequence[str], left: int = 1) -> Iterator[str]:
    """The first `left` columns are names; the rest are figures."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (x.ljust(w) if i < left else x.rjust(w) for i, (x, w) in enumerate(zip(row, widths, strict=True)))
        yield "  ".join(cells).rstrip()
    yield ""


def listed(title: str, items: Iterable[object]) -> list[str]:
    lines = [f"  - {item}".replace("\n", "\n    ") for item in items]
    return [f"{title}:", *lines, ""] if lines else []


def reasons_left_out(windows: Iterable[Any]) -> list[Note]:
    """Why each window of a result stays on the built-in model."""
    return [Note(x.reason_code, x.name, x.reason) for x in windows if not x.method]


def remarks(notes: Iterable[Note], windows: Iterable[Any] = ()) -> list[str]:
    left_out = listed("These windows stay on the built-in model", grouped(reasons_left_out(windows)))
    return left_out + listed("Notes", grouped(notes))


def signed_percent(value: float | None) -> str:
    return "" if value is None else f"{value:+z.2f} %"


def span(beta_range: tuple[float, float] | None) -> str:
    return "{:.3f} to {:.3f}".format(*beta_range) if beta_range else ""
