"""A model's window constructions, without a simulation."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from ..coupling.shifted_outputs import shifted_requests
from ..coupling.survey import Survey, SurveyedWindow
from ..engine.installation import find_engine, warm_up
from ..errors import InputError
from ..glazing.unit import Glazing
from ..idf.document import Entry, version_text
from ..idf.run_periods import set_period
from ..prepare.glazing_options import ModelSource, Options, load_model, survey_model
from ..prepare.obstacles import FittedModel, Obstacles
from ..prepare.window_ratings import window_ratings
from ..printing import Printed, left_on_builtin, listed, span
from ..rating.results import SolarGain
from ..rating.standards import rate_glazing
from ..results.estimate import Estimate, estimate_effect
from ..splitting.notes import split_notes
from ..windows.constructions import SIMPLE_REASON, ConstructionReader
from ..windows.engine_bugs import engine_bugs
from ..windows.read_glass import NotCoupled
from ..windows.simple_glazing import MatchedGlazing, SimpleGlazing
from ..wording import counted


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
    method: str | None = None  # "fmu" or "split"


@dataclass(frozen=True, repr=False)
class Inspection(Printed):
    model: str
    version: str | None
    constructions: tuple[InspectedConstruction, ...]
    windows: tuple[InspectedWindow, ...]
    assumptions: tuple[str, ...]
    obstacles: tuple[str, ...] = ()  # all that would stop `compare`
    energyplus: str | None = None
    upgraded_from: str | None = None
    simple_glazing: tuple[MatchedGlazing, ...] = ()  # what `compare` would put in its place
    outlook: Estimate | None = None  # None if `compare` would change no window

    def to_dict(self) -> dict[str, Any]:
        """What `glazing inspect --json` prints."""
        return asdict(self)

    def _lines(self) -> Iterator[str]:
        yield from (str(self.outlook), "") if self.outlook else ()
        about = f"{self.model} (EnergyPlus {self.version or 'version not stated'})"
        if self.obstacles:
            yield from listed(f"{about} cannot be compared as it is", self.obstacles)
        else:
            steps = ["it is brought to that version"] * bool(self.upgraded_from)
            steps += ["its simple glazing is matched"] * bool(self.simple_glazing)
            once = f", once {' and '.join(steps)}, which `compare` does by itself" * bool(steps)
            yield from (f"{about} is ready to run on EnergyPlus {self.energyplus}{once}.", "")
        if not self.constructions:
            yield f"{self.model} has no window constructions."
        for x in self.constructions:
            use = counted(len(x.windows), "window") if x.windows else "unused"
            state = "coupled" if x.coupled else f"not coupled: {x.reason}"
            is_matched = self.simple_glazing and x.windows and x.reason == SIMPLE_REASON
            yield f"{x.name} ({use}): {'simple glazing, coupled once it is matched' if is_matched else state}"
            if x.exact and x.uniform:
                yield f"  g = {x.exact.g:.4f} exact, {x.uniform.g:.4f} half split"
            for pane in x.panes:
                spread = f" ({span(pane.beta_range)})" if pane.beta_range else ""
                yield f"  {pane.material}: α = {pane.alpha:.3f}, β = {pane.beta:.3f}{spread}; {pane.basis}"
            yield ""
        if not self.simple_glazing:
            yield from left_on_builtin(self.windows)
        yield from listed("Assumptions", (text for text in self.assumptions if ": β: " not in text))


def _users(survey: Survey) -> dict[str, list[SurveyedWindow]]:
    """The windows that have each construction, in any of their states."""
    users: dict[str, list[SurveyedWindow]] = {}
    for finding in survey.findings:
        split = survey.splits.constructions(finding.opening) if finding.method == "split" else []
        states: Sequence[Glazing | Entry] = finding.window.states if finding.window else split
        for name in dict.fromkeys([finding.construction, *(state.name for state in states)]):
            users.setdefault(name, []).append(finding)
    return users


def _inspected(library: ConstructionReader, construction: Entry, users: list[SurveyedWindow]) -> InspectedConstruction:
    windows = tuple(finding.opening.name for finding in users)
    try:
        rating = rate_glazing(library.first_glazing(construction))
    except (NotCoupled, InputError) as reason:  # a fault in one that a window uses has stopped the survey
        return InspectedConstruction(construction.name, False, str(reason), windows)
    is_coupled = not users or any(not finding.reason for finding in users)
    reason_ = None if is_coupled else "; ".join(dict.fromkeys(finding.reason for finding in users))
    panes = tuple(InspectedPane(x.name, x.alpha, x.beta, x.beta_range, x.basis) for x in rating.panes)
    return InspectedConstruction(construction.name, is_coupled, reason_, windows, panes, rating.exact, rating.uniform)


def inspect_model(source: ModelSource, options: Options) -> Inspection:
    """The constructions are the model's own, unless simple glazing is matched on request."""
    installation = None if options.energyplus is None else Path(options.energyplus)
    warm_up(installation)
    written, obstacles, engine = load_model(source), Obstacles(), None
    with obstacles.noting():
        engine = find_engine(written.version, installation)
    fitted = FittedModel(written, engine, obstacles)
    model = fitted.model
    try:
        shown = survey_model(model, replace(options, simple_glazing=options.simple_glazing or "keep"))
    except InputError as error:
        obstacles.found.append(str(error))
        obstacles.found += fitted.likely_faults()
        raise obstacles.error() from None
    users = _users(shown.survey)
    library = shown.survey.library
    constructions = tuple(_inspected(library, x, users.get(x.name, [])) for x in library.window_constructions())
    as_run = shown
    with obstacles.noting():
        if options.simple_glazing is None and SimpleGlazing(model):
            as_run = survey_model(model, options)
        as_run.survey.require_coupled()
    with obstacles.noting():
        if fitted.is_readable:
            set_period(model, None, has_leap_day=False)
    outlook = None
    with obstacles.noting():
        if glass := window_ratings(as_run):
            outlook = estimate_effect(model, glass)
    return Inspection(
        model=model.path.name,
        version=version_text(written.version) if written.version else None,
        constructions=constructions,
        windows=tuple(
            InspectedWindow(x.opening.name, x.construction, not x.reason, x.reason or None, x.method)
            for x in shown.survey.findings
        ),
        assumptions=(
            *fitted.notes,
            *as_run.notes,
            *shown.survey.assumptions(),
            *split_notes(as_run.survey, "exact"),
            *engine_bugs(model),
            *shifted_requests(model, as_run.survey.shifted),
        ),
        obstacles=(*obstacles.found, *fitted.likely_faults()),
        energyplus=version_text(engine.version) if engine else None,
        upgraded_from=fitted.upgraded_from,
        simple_glazing=as_run.matches,
        outlook=outlook,
    )
