"""The two ways in which a call can fail."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches


class GlazingError(Exception):
    """The base class of `InputError` and `SimulationError`. Its message is written for the user."""


class InputError(GlazingError, ValueError):
    """An input is wrong or cannot be used. The command line exits with 2.

    Examples
    --------
    >>> try:
    ...     glazing_core.rate("missing.toml")
    ... except glazing_core.InputError as error:
    ...     print(error)
    missing.toml: no such file. Check the path.
    """

    places: tuple[str, ...] = ()  # the files or objects that the message is about
    cause = ""  # the rest of the message


class SimulationError(GlazingError, RuntimeError):
    """EnergyPlus or the FMU failed. The command line exits with 1."""


def error_at(cause: object, *places: object) -> InputError:
    names = tuple(dict.fromkeys(map(str, places)))
    others = f" and {len(names) - 1:,} more" if len(names) > 1 else ""
    error = InputError(f"{names[0]}{others}: {cause}" if names else cause)
    error.places, error.cause = names, str(cause)
    return error


def merged(errors: Iterable[InputError]) -> list[InputError]:
    """One error for all that have the same cause."""
    places: dict[str, list[str]] = {}
    for error in errors:
        places.setdefault(error.cause or str(error), []).extend(error.places)
    return [error_at(cause, *where) for cause, where in places.items()]


def together(errors: Sequence[InputError]) -> InputError:
    """With a line for each."""
    error = InputError("\n".join(map(str, errors)))
    error.places = tuple(place for x in errors for place in x.places)
    return error


@contextmanager
def located(where: object) -> Iterator[None]:
    """Put a file, line or object in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise error_at(error, where) from None


def unknown(kind: str, word: str, known: Iterable[str]) -> InputError:
    """The error for a word that is not among the known ones, with the nearest of them."""
    choices = {choice.lower(): choice for choice in known}
    nearest = get_close_matches(word.lower(), choices, n=1)
    hint = f" Did you mean '{choices[nearest[0]]}'?" if nearest else ""
    listed = f" The choices are: {', '.join(choices.values())}." if 0 < len(choices) <= 20 else ""
    return InputError(f"unknown {kind} '{word}'.{hint}{listed}")


def choose(kind: str, word: str, known: Iterable[str]) -> str:
    """The known word that equals `word` but for letter case."""
    choices = {choice.lower(): choice for choice in known}
    if word.strip().lower() not in choices:
        raise unknown(kind, word, choices.values())
    return choices[word.strip().lower()]


def require_range(what: str, value: float, low: float, high: float, unit: str = "") -> None:
    if not low <= value <= high:
        raise InputError(f"{what} is {value:g}{unit}, but it must be between {low:g} and {high:g}{unit}.")


def not_ours(path: object, flag: str) -> InputError:
    return InputError(f"{path} would be overwritten, but glazing-core did not write it. Move it, or change {flag}.")
