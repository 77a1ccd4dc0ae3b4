"""The exact heat balance of window panes, as a library, an FMU and an EnergyPlus co-simulation.

The names in `__all__` are the public interface, and docs/library.md describes them. Everything else is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import GlazingError, InputError, SimulationError

if TYPE_CHECKING:
    from .api import (
        boundary_conditions,
        by_angle,
        compare,
        demo,
        export,
        facade,
        fmu,
        inspect,
        profile,
        rate,
        run,
        solve,
        sweep,
    )
    from .engine.totals import Design
    from .facade_study.figures import FacadeCavity, FacadeFigures, FacadeInterlayer, FacadePane, FacadeSeat
    from .facade_study.result import FacadeResult
    from .glazing.data_sheet import FittedSheet
    from .notes import Note
    from .rating.profile import PaneProfile
    from .rating.results import PaneRating, Rating, ShadeRating, SolarGain
    from .reglazing.simple_glazing import MatchedGlazing, RatedFigures
    from .results.beta_range import EffectRange
    from .results.estimate import Estimate
    from .results.loads import BuildingLoads, Comfort, ZoneLoads, ZoneResult
    from .results.result import Result
    from .results.sweep import Sweep
    from .results.window_method import InspectedWindow, WindowMethod, WindowResult
    from .workflows.build_fmu import BuiltFmu
    from .workflows.export import Export, ExportedConstruction, ExportedPane
    from .workflows.inspect import InspectedConstruction, InspectedPane, Inspection

__all__ = [
    "BuildingLoads", "BuiltFmu", "Comfort", "Design", "EffectRange", "Estimate", "Export", "ExportedConstruction",
    "ExportedPane", "FacadeCavity", "FacadeFigures", "FacadeInterlayer", "FacadePane", "FacadeResult", "FacadeSeat",
    "FittedSheet", "GlazingError", "InputError", "InspectedConstruction", "InspectedPane", "InspectedWindow",
    "Inspection", "MatchedGlazing", "Note", "PaneProfile", "PaneRating", "RatedFigures", "Rating", "Result",
    "ShadeRating", "SimulationError", "SolarGain", "Sweep", "WindowMethod", "WindowResult", "ZoneLoads", "ZoneResult",
    "boundary_conditions", "by_angle", "compare", "demo", "export", "facade", "fmu", "inspect", "profile", "rate",
    "run", "solve", "sweep",
]  # fmt: skip

# Where the public names are defined, with the quickest imports first.
_HOMES = (
    "api", "notes", "rating.results", "rating.profile", "results.sweep", "engine.totals", "reglazing.simple_glazing",
    "results.loads", "results.window_method", "results.beta_range", "results.estimate", "results.result",
    "workflows.build_fmu", "workflows.export", "workflows.inspect", "facade_study.figures", "facade_study.result",
)  # fmt: skip


def __getattr__(name: str) -> Any:
    """Imports wait until a name is used, so that `glazing --help` and each child process start quickly."""
    if name == "__version__":
        return import_module("importlib.metadata").version("glazing-core")
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    modules = (import_module(f".{home}", __name__) for home in _HOMES)
    return next(getattr(module, name) for module in modules if hasattr(module, name))


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
