"""Counts, dates and long lists of names, as a person would write them."""

from collections.abc import Sequence
from datetime import datetime

_MOST_NAMES = 4


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def day_and_month(moment: datetime) -> str:
    """Such as "21 Jul"."""
    return f"{moment.day} {moment:%b}"


def some_of(names: Sequence[str]) -> str:
    if len(names) <= _MOST_NAMES + 1:
        return ", ".join(names)
    return f"{', '.join(names[:_MOST_NAMES])} and {len(names) - _MOST_NAMES:,} more"
