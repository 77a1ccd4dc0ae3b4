"""What a result says besides its figures: assumptions, changes to the model, warnings and reasons."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from .wording import some_of

# Notes with these codes could change the verdict. They are shown first, in this order.
_DECISIVE = (
    "engine_severe", "weather_missing", "hours_differ", "closure_poor", "offset_limited", "loads_missing", "engine_bug",
    "already_split", "simple_glazing_replaced", "stand_in_pane", "no_match", "simple_glazing_kept", "split_partly",
    "odd_thickness", "insulating_panel", "beta_guessed",
)  # fmt: skip


@dataclass(frozen=True)
class Note:
    """One assumption, change to the model, warning or reason.

    Attributes
    ----------
    code : str
        The kind of note, such as ``"beta_guessed"``. Codes do not change between releases, so programs can test them.
    subject : str
        The name of the pane, window or other object that the note is about. It is blank for the whole model.
    text : str
        The note in words, for a person. The wording can change between releases.
    """

    code: str
    subject: str
    text: str

    def __str__(self) -> str:
        return f"{self.subject}: {self.text}" if self.subject else self.text

    def about(self, subject: str) -> "Note":
        return replace(self, subject=subject)


def is_decisive(note: Note) -> bool:
    return note.code in _DECISIVE


def grouped(notes: Iterable[Note], join: Callable[[Sequence[str]], str] = some_of) -> list[Note]:
    """One note for all that differ only in their subject. Those that could change the verdict come first."""
    subjects: dict[Note, list[str]] = {}
    for note in dict.fromkeys(notes):
        subjects.setdefault(note.about(""), []).append(note.subject)
    ordered = sorted(subjects, key=lambda note: (*_DECISIVE, note.code).index(note.code))
    return [note.about(join(subjects[note])) for note in ordered]


def applying(*remarks: tuple[object, str, str]) -> list[Note]:
    """The notes on the whole model whose condition holds. Each remark is a condition, a code and a text."""
    return [Note(code, "", text) for condition, code, text in remarks if condition]


def combined(reasons: Iterable[Note | None]) -> Note | None:
    """Several reasons as one, with the code of the first."""
    given = list(dict.fromkeys(filter(None, reasons)))
    return replace(given[0], text=" ".join(reason.text for reason in given)) if given else None
