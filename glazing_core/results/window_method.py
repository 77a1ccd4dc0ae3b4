"""What every result says about each window."""

from dataclasses import dataclass
from typing import Any, Self

from ..idf.geometry import Opening
from ..notes import Note


@dataclass(frozen=True, kw_only=True)
class WindowMethod:
    """One window of an `Export`.

    Attributes
    ----------
    name, construction : str
        The names of the window and of its construction.
    method : {"split", "plugin"} or None
        How it gets the exact model. None if it stays on the built-in model.
    reason, reason_code : str or None
        Why it stays on the built-in model: in words, and as a code that does not change between releases.
    """

    name: str
    construction: str
    method: str | None
    reason: str | None
    reason_code: str | None

    @classmethod
    def of(cls, opening: Opening, construction: str, method: str | None, reason: Note | None, **more: Any) -> Self:
        text, code = (reason.text, reason.code) if reason else (None, None)
        return cls(name=opening.name, construction=construction, method=method, reason=text, reason_code=code, **more)


@dataclass(frozen=True, kw_only=True)
class InspectedWindow(WindowMethod):
    """One window of an `Inspection`.

    Attributes
    ----------
    name, construction : str
        The names of the window and of its construction.
    method : {"fmu", "split"} or None
        How it gets the exact model. None if it stays on the built-in model.
    reason, reason_code : str or None
        Why it stays on the built-in model: in words, and as a code that does not change between releases.
    coupled : bool
        Whether it gets the exact model, by either method.
    """

    coupled: bool


@dataclass(frozen=True, kw_only=True)
class WindowResult(InspectedWindow):
    """One window of a `Result`.

    Attributes
    ----------
    name, construction : str
        The names of the window and of its construction.
    method : {"fmu", "split"} or None
        How it gets the exact model. None if it stays on the built-in model.
    reason, reason_code : str or None
        Why it stays on the built-in model: in words, and as a code that does not change between releases.
    coupled : bool
        Whether it gets the exact model, by either method.
    closure_rms_k : float or None
        The error of the co-simulation at the inner glass face, in K. None unless the window uses the FMU.
    """

    closure_rms_k: float | None
