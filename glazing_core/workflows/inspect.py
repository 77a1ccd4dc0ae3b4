"""A model's window constructions, without a simulation."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..coupling.survey import Survey, SurveyedWindow
from ..engine.installation import warm_up
from ..errors import InputError
from ..formats.arguments import ModelSource
from ..idf.document import Entry, version_text
from ..idf.run_periods import set_period
from ..notes import combined
from ..prepare.obstacles import Obstacles
from ..prepare.options import Options
from ..prepare.run_inputs import model_notes
from ..prepare.stages import Preparation
from ..prepare.window_ratings import window_ratings
from ..printing import Noted, listed, remarks, span
from ..rating.results import SolarGain
from ..rating.standards import rate_glazing
from ..reglazing.simple_glazing import MatchedGlazing
from ..results.estimate import Estimate, estimate_effect
from ..results.window_method import InspectedWindow
from ..windows.constructions import ConstructionReader
from ..windows.read_glass import NotCoupled
from ..wording import counted


@dataclass(frozen=True)
class InspectedPane:
    """One pane of an inspected construction, for sunlight at normal incidence.

    Attributes
    ----------
    material : str
        The name of its material.
    alpha, beta : float
        The share of the sunlight that it absorbs, and the share that acts on its outer face.
    beta_range : tuple of float or None
        The lowest and the highest β that fit the data. None if β is not a guess.
    basis : str
        How β was found.
    """

    material: str
    alpha: float
    beta: float
    beta_range: tuple[float, float] | None
    basis: str


@dataclass(frozen=True)
class InspectedConstruction:
    """One window construction of an `Inspection`, rated under NFRC conditions.

    Attributes
    ----------
    name : str
        Its name in the model.
    coupled : bool
        Whether it can get the exact model.
    reason, reason_code : str or None
        Why it cannot: in words, and as a code that does not change between releases.
    windows : tuple of str
        The names of the windows that use it.
    panes : tuple of InspectedPane
        From outdoors in. Empty if it has no real panes.
    exact, uniform : SolarGain or None
        Its g with the exact model and with the built-in model. None if it has no real panes.
    """

    name: str
    coupled: bool
    reason: str | None
    reason_code: str | None
    windows: tuple[str, ...]
    panes: tuple[InspectedPane, ...] = ()
    exact: SolarGain | None = None
    uniform: SolarGain | None = None


@dataclass(frozen=True, repr=False)
class Inspection(Noted):
    """The result of `inspect`. Printing it shows what the command shows.

    Attributes
    ----------
    obstacles : tuple of str
        Everything that would stop `compare`. Empty for a model that can run.
    outlook : Estimate or None
        The likely effect. None if `compare` would change no window.
    constructions : tuple of InspectedConstruction
        Each window construction, used or not.
    windows : tuple of InspectedWindow
        Each window, with the way in which it would get the exact model.
    simple_glazing : tuple of MatchedGlazing
        The real panes that `compare` would use in place of simple glazing.
    model : str
        The model's file name.
    version, energyplus : str or None
        The model's own version of EnergyPlus, and that of the engine that would run it.
    upgraded_from : str or None
        The model's own version, if that is not the engine's.
    notes : tuple of Note
        Every assumption, change to the model and warning.
    assumptions : tuple of str
        The same notes as sentences.
    """

    model: str
    version: str | None
    constructions: tuple[InspectedConstruction, ...]
    windows: tuple[InspectedWindow, ...]
    obstacles: tuple[str, ...]
    energyplus: str | None
    upgraded_from: str | None
    simple_glazing: tuple[MatchedGlazing, ...]
    outlook: Estimate | None

    def _lines(self) -> Iterator[str]:
        yield from (str(self.outlook), "") if self.outlook else ()
        about = f"{self.model} (EnergyPlus {self.version or 'version not stated'})"
        if self.obstacles:
            yield from listed(f"{about} cannot be compared as it is", self.obstacles)
        else:
            yield from (f"{about} is ready to run on EnergyPlus {self.energyplus}.", "")
        if not self.constructions:
            yield f"{self.model} has no window constructions."
        for x in self.constructions:
            use = counted(len(x.windows), "window") if x.windows else "unused"
            state = "gets the exact model." if x.coupled else f"stays on the built-in model. {x.reason}"
            is_matched = self.simple_glazing and x.windows and x.reason_code in ("simple_glazing", "stand_in_pane")
            yield f"{x.name} ({use}): {'gets real panes first, and then the exact model.' if is_matched else state}"
            if x.exact and x.uniform:
                yield f"  g = {x.exact.g:.4f} exact, {x.uniform.g:.4f} built-in"
            for pane in x.panes:
                spread = f" ({span(pane.beta_range)})" if pane.beta_range else ""
                yield f"  {pane.material}: α = {pane.alpha:.3f}, β = {pane.beta:.3f}{spread}. {pane.basis}"
            yield ""
        not_shown = [note for note in self.notes if note.code not in ("beta_basis", "beta_guessed")]
        yield from remarks(not_shown, () if self.simple_glazing else self.windows)


def _inspected(reader: ConstructionReader, construction: Entry, users: list[SurveyedWindow]) -> InspectedConstruction:
    windows = tuple(user.opening.name for user in users)
    try:
        rating = rate_glazing(reader.first_glazing(construction))
    except NotCoupled as refusal:
        return InspectedConstruction(construction.name, False, refusal.reason.text, refusal.reason.code, windows)
    except InputError as error:  # a fault in one that a window uses has stopped the survey
        return InspectedConstruction(construction.name, False, str(error), "bad_input", windows)
    reason = None if any(user.method for user in users) else combined(user.reason for user in users)
    text, code = (reason.text, reason.code) if reason else (None, None)
    panes = tuple(InspectedPane(x.name, x.alpha, x.beta, x.beta_range, x.basis) for x in rating.panes)
    gains = rating.exact, rating.uniform
    return InspectedConstruction(construction.name, not reason, text, code, windows, panes, *gains)


def _constructions(survey: Survey) -> tuple[InspectedConstruction, ...]:
    """Each with the windows that have it. A window with the exact model has it in any of its states."""
    users: dict[Entry, list[SurveyedWindow]] = {}
    for window in survey.surveyed:
        for construction in survey.windows.constructions(window.opening)[: None if window.method else 1]:
            users.setdefault(construction, []).append(window)
    reader = survey.windows.reader
    return tuple(_inspected(reader, x, users.get(x, [])) for x in reader.window_constructions)


def inspect_model(source: ModelSource, options: Options) -> Inspection:
    """The constructions are the model's own, unless simple glazing is matched on request."""
    warm_up(options.installation)
    prepared, obstacles, estimate = Preparation(source, options, Survey), Obstacles(), None
    prepared.fit_to_engine(obstacles)
    try:
        prepared.glaze()
        prepared.survey()
        if options.simple_glazing:
            prepared.match_simple_glazing()
    except InputError as error:
        obstacles.found.append(error)
        obstacles.add_new(prepared.likely_faults())
        raise obstacles.error() from None
    shown, constructions = prepared.found, _constructions(prepared.found)
    pane_notes = shown.notes()
    with obstacles.noting():
        if not options.simple_glazing:
            prepared.match_simple_glazing()
        prepared.require_served()
    with obstacles.noting():
        if prepared.is_readable:
            set_period(prepared.model, None, has_leap_day=False)
    with obstacles.noting():
        if ratings := window_ratings(prepared):
            estimate = estimate_effect(prepared.model, ratings)
    obstacles.add_new(prepared.likely_faults())
    return Inspection(
        model=prepared.model.path.name,
        version=prepared.own_version,
        constructions=constructions,
        windows=tuple(
            InspectedWindow.of(x.opening, x.construction, x.method, x.reason, coupled=bool(x.method))
            for x in shown.surveyed
        ),
        notes=(*model_notes(prepared, "exact"), *pane_notes),
        obstacles=obstacles.texts,
        energyplus=version_text(prepared.engine.version) if prepared.engine else None,
        upgraded_from=prepared.upgraded_from,
        simple_glazing=tuple(prepared.matches),
        outlook=estimate,
    )
