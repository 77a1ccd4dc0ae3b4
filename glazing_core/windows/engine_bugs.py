"""What EnergyPlus itself gets wrong in a valid model. Both runs share these faults, so the user has to be told."""

from ..errors import InputError, error_at, merged
from ..idf.document import Entry, Model
from ..notes import Note
from ..wording import some_of
from .constructions import SHADE_KINDS, THERMOCHROMIC, layer_names
from .model_windows import ModelWindows


def _spectral_panes(construction: Entry) -> list[Entry]:
    model, names = construction.model, layer_names(construction)
    groups = filter(None, (model.find(name, THERMOCHROMIC) for name in layer_names(construction)))
    names += [name for group in groups for name in group.names("window_material_glazing_name")]
    panes = filter(None, (model.find(name, "WindowMaterial:Glazing") for name in names))
    return [pane for pane in dict.fromkeys(panes) if pane.word("optical_data_type") in ("spectral", "spectralandangle")]


def engine_bugs(windows: ModelWindows) -> list[Note]:
    """A note for each construction with spectral panes and a shade between them.

    `InitGlassOpticalCalculations` averages the outer pane's rows as if they lay on its own wavelengths, and gives
    the result to each spectral pane, for every later construction too. An earlier construction keeps its spectra, and
    then lacks the single panes' optics that a blind needs (EnergyPlus issue 3566).
    """
    model, notes = windows.model, []
    used = {x for opening in windows.openings for x in windows.constructions(opening)}
    in_use = {pane for construction in used for pane in _spectral_panes(construction)}
    for construction in model.all("Construction"):
        has_shade_between = any(model.find(name, *SHADE_KINDS) for name in layer_names(construction)[1:-1])
        if has_shade_between and (panes := [pane.name for pane in _spectral_panes(construction) if pane in in_use]):
            text = (
                f"EnergyPlus itself gets the sun wrong, in both runs, in windows with {some_of(panes)}. This "
                "construction has a shade between panes with spectral data. The engine averages that data wrongly, "
                "and its result can depend on the order of the constructions. Give these panes as SpectralAverage, "
                "or use --glazing."
            )
            notes.append(Note("engine_bug", construction.name, text))
    return notes


def causes_of_failure(model: Model, message: str) -> list[InputError]:
    """Objects that are known to end a run with this message of the engine's, which does not name them."""
    causes = []
    if "run away plant temperatures" in message:
        cause = (
            "its g-function is negative at short times, which makes the ground loop unstable in short system "
            "timesteps. Remove those pairs, or set the Minimum System Timestep of ConvergenceLimits to 10."
        )
        loops = model.all("GroundHeatExchanger:ResponseFactors")
        causes += [error_at(cause, x) for x in loops if min(x.column("g_function_g_value"), default=0) < 0]
    if "does not have a setpoint" in message and "Humidity Ratio" in message:
        cause = (
            "it controls humidity, so its sensor node needs a humidity setpoint. Add a SetpointManager for that, or "
            "control Temperature."
        )
        coils = model.all("Controller:WaterCoil")
        causes += [error_at(cause, x) for x in coils if "humidity" in x.word("control_variable")]
    return merged(causes)
