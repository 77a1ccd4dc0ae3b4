"""What a child process needs to couple a run."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ..engine.child import Attached
from ..engine.library import Runtime
from ..model.plan import WindowPlan


@dataclass(frozen=True)
class Plan:
    windows: tuple[WindowPlan, ...]
    fmu: Path
    master: str
    is_transient: bool
    has_radiant_heating: bool

    def attach(self, runtime: Runtime, on_error: Callable[[BaseException], None]) -> Attached:
        from .loop import Coupling

        return Coupling(runtime, self, on_error)
