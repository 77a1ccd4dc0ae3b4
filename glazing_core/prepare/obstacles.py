"""All that stands between a model and a run, gathered in one pass."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from ..errors import InputError


class Obstacles:
    def __init__(self) -> None:
        self.found: list[InputError] = []

    @contextmanager
    def noting(self) -> Iterator[None]:
        """Bad input inside is noted, and the checks go on."""
        try:
            yield
        except InputError as error:
            self.found.append(error)

    def add_new(self, faults: Iterable[InputError]) -> None:
        """Leaves out those of objects that are named already."""
        named = {place for error in self.found for place in error.places}
        self.found += [fault for fault in faults if named.isdisjoint(fault.places)]

    @property
    def texts(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(map(str, self.found)))

    def error(self) -> InputError:
        if len(self.texts) == 1:
            return InputError(self.texts[0])
        items = (f"{i}. {text}".replace("\n", "\n   ") for i, text in enumerate(self.texts, start=1))
        return InputError("\n".join([f"{len(self.texts)} problems stop this model from running:", *items]))
