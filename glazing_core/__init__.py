"""The exact heat balance of window panes, as a library, an FMU and an EnergyPlus co-simulation.

The names in `__all__` are the public interface, described in docs/library.md. All else is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import GlazingError, InputError, SimulationError

if TYPE_CHECKING:
    from .api import by_angle, compare, demo, export, fmu, inspect, profile, rate, run, solve, sweep
    from .rating.profile import PaneProfile
    from .rating.results import Rating
    from .results.result import Result
    from .results.sweep import Sweep
    from .workflows.build_fmu import BuiltFmu
    from .workflows.export import Export
    from .workflows.inspect import Inspection

__all__ = [
    "BuiltFmu",
    "Export",
    "GlazingError",
    "InputError",
    "Inspection",
    "PaneProfile",
    "Rating",
    "Result",
    "SimulationError",
    "Sweep",
    "by_angle",
    "compare",
    "demo",
    "export",
    "fmu",
    "inspect",
    "profile",
    "rate",
    "run",
    "solve",
    "sweep",
]  # fmt: skip

_HOMES = {
    "BuiltFmu": ".workflows.build_fmu",
    "Export": ".workflows.export",
    "Inspection": ".workflows.inspect",
    "PaneProfile": ".rating.profile",
    "Rating": ".rating.results",
    "Result": ".results.result",
    "Sweep": ".results.sweep",
}


def __getattr__(name: str) -> Any:
    """Imports wait until a name is used, so that `glazing --help` and each child process start quickly."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES.get(name, ".api"), __name__), name)


def __dir__() -> list[str]:
    return __all__
