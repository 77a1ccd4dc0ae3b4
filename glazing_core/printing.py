"""Results as text, for a terminal or a notebook. A user's text is printed as it is, but for control characters."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from .wording import grouped


def printable(text: object) -> str:
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", str(text))


class Printed:
    """A result whose text is what its command prints."""

    def _lines(self) -> Iterator[str]:
        raise NotImplementedError

    def __repr__(self) -> str:
        return printable("\n".join(self._lines()).rstrip())


def table(*rows: Sequence[str], left: int = 1) -> Iterator[str]:
    """The first `left` columns are names; the rest are figures."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (x.ljust(w) if i < left else x.rjust(w) for i, (x, w) in enumerate(zip(row, widths, strict=True)))
        yield "  ".join(cells).rstrip()
    yield ""


def listed(title: str, items: Iterable[str]) -> list[str]:
    lines = [f"  - {item}".replace("\n", "\n    ") for item in items]
    return [f"{title}:", *lines, ""] if lines else []


def left_on_builtin(windows: Iterable[Any]) -> list[str]:
    return listed("Left on the built-in model", grouped((x.name, x.reason) for x in windows if not x.method))


def signed_percent(value: float | None) -> str:
    return "" if value is None else f"{value:+z.2f} %"


def span(beta_range: tuple[float, float] | None) -> str:
    return "{:.3f} to {:.3f}".format(*beta_range) if beta_range else ""
