"""What every result says about each window."""

from dataclasses import dataclass
from typing import Any, Self

from ..idf.geometry import Opening
from ..notes import Note


@dataclass(frozen=True, kw_only=True)
class WindowMethod:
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
    coupled: bool


@dataclass(frozen=True, kw_only=True)
class WindowResult(InspectedWindow):
    closure_rms_k: float | None
