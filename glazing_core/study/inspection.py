"""A model's window constructions, without a simulation."""

from dataclasses import asdict, dataclass
from typing import Any

from ..errors import InputError
from ..glazing.unit import Glazing
from ..model.constructions import Library
from ..model.document import Entry, version_text
from ..model.glass import NotCoupled
from ..model.survey import Finding, Survey
from ..rating.results import SolarGain
from ..rating.standards import rate_glazing
from .preparation import ModelSource, Options, PathLike, load_model, survey_model


@dataclass(frozen=True)
class InspectedPane:
    material: str
    alpha: float
    beta: float
    beta_range: tuple[float, float] | None
    basis: str


@dataclass(frozen=True)
class InspectedConstruction:
    """At normal incidence under NFRC conditions. One that has no panes has no figures."""

    name: str
    coupled: bool
    reason: str | None
    windows: tuple[str, ...]
    panes: tuple[InspectedPane, ...] = ()
    exact: SolarGain | None = None
    uniform: SolarGain | None = None


@dataclass(frozen=True)
class InspectedWindow:
    name: str
    construction: str
    coupled: bool
    reason: str | None


@dataclass(frozen=True)
class Inspection:
    model: str
    version: str | None
    constructions: tuple[InspectedConstruction, ...]
    windows: tuple[InspectedWindow, ...]
    assumptions: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """What `glazing inspect --json` prints."""
        return asdict(self)


def glazing_of(library: Library, construction: Entry) -> Glazing:
    """Of a thermochromic construction, its first glass."""
    return library.glazing(construction, library.variants(library.layers(construction))[0][1])


def _users(survey: Survey) -> dict[str, list[Finding]]:
    """The windows that have each construction, in any of their states."""
    users: dict[str, list[Finding]] = {}
    for finding in survey.findings:
        states = finding.window.states if finding.window else ()
        for name in dict.fromkeys([finding.construction, *(state.name for state in states)]):
            users.setdefault(name, []).append(finding)
    return users


def _inspected(library: Library, construction: Entry, users: list[Finding]) -> InspectedConstruction:
    windows = tuple(finding.opening.name for finding in users)
    try:
        rating = rate_glazing(glazing_of(library, construction))
    except (NotCoupled, InputError) as reason:  # a fault in one that a window uses has stopped the survey
        return InspectedConstruction(construction.name, False, str(reason), windows)
    is_coupled = not users or any(not finding.reason for finding in users)
    reason_ = None if is_coupled else "; ".join(dict.fromkeys(finding.reason for finding in users))
    panes = tuple(InspectedPane(x.name, x.alpha, x.beta, x.beta_range, x.basis) for x in rating.panes)
    return InspectedConstruction(construction.name, is_coupled, reason_, windows, panes, rating.exact, rating.uniform)


def inspect_model(source: ModelSource, panes: PathLike | None) -> Inspection:
    model = load_model(source)
    survey, _ = survey_model(model, Options(panes=panes))
    users = _users(survey)
    return Inspection(
        model=model.path.name,
        version=version_text(model.version) if model.version else None,
        constructions=tuple(
            _inspected(survey.library, x, users.get(x.name, [])) for x in survey.library.window_constructions()
        ),
        windows=tuple(
            InspectedWindow(x.opening.name, x.construction, not x.reason, x.reason or None) for x in survey.findings
        ),
        assumptions=tuple(survey.assumptions()),
    )
