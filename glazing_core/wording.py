"""Counts and long lists of names, as a person would write them."""

from collections.abc import Iterable, Sequence

_MOST_NAMES = 4


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def some_of(names: Sequence[str]) -> str:
    if len(names) <= _MOST_NAMES + 1:
        return ", ".join(names)
    return f"{', '.join(names[:_MOST_NAMES])} and {len(names) - _MOST_NAMES:,} more"


def by_reason(pairs: Iterable[tuple[str, str | None]]) -> dict[str, list[str]]:
    """From names and their reasons, the names that share each reason. Those without one are left out."""
    names: dict[str, list[str]] = {}
    for name, reason in pairs:
        if reason:
            names.setdefault(reason, []).append(name)
    return names


def grouped(pairs: Iterable[tuple[str, str | None]]) -> list[str]:
    """A sentence for each reason."""
    return [f"{some_of(names)}: {reason}." for reason, names in by_reason(pairs).items()]


def once_each(faults: Iterable[str]) -> list[str]:
    """Faults of the form "file: line 3: Kind 'name': cause", with one line for all that share a cause."""
    places = by_reason(
        (where, cause or where) for where, _, cause in (x.partition("': ") for x in dict.fromkeys(faults))
    )
    return [
        cause if cause == first else f"{first}'{f' and {len(others):,} more' * bool(others)}: {cause}"
        for cause, (first, *others) in places.items()
    ]
