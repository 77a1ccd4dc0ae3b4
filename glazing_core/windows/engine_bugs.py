"""What EnergyPlus itself gets wrong in a valid model. Both runs share these faults, so the user has to be told."""

from ..idf.document import Entry, Model
from ..idf.geometry import openings
from ..wording import once_each, some_of
from .constructions import LAYER_KEYS, SHADE_KINDS, THERMOCHROMIC

_USERS_OF_CONSTRUCTIONS = (
    "WindowShadingControl",
    "WindowProperty:ShadingControl",
    "EnergyManagementSystem:ConstructionIndexVariable",
)


def _layers(construction: Entry) -> list[str]:
    return [construction.text(key) for key in LAYER_KEYS if key in construction.fields]


def _spectral_panes(construction: Entry) -> list[Entry]:
    model, names = construction.model, _layers(construction)
    groups = filter(None, (model.find(name, THERMOCHROMIC) for name in _layers(construction)))
    names += [str(member.get("window_material_glazing_name")) for group in groups for member in group.groups]
    panes = filter(None, (model.find(name, "WindowMaterial:Glazing") for name in names))
    return [pane for pane in dict.fromkeys(panes) if pane.word("optical_data_type") in ("spectral", "spectralandangle")]


def _panes_in_use(model: Model) -> set[Entry]:
    """The spectral panes that some window can have."""
    users = [*(opening.entry for opening in openings(model)), *model.all(*_USERS_OF_CONSTRUCTIONS)]
    names = {user.word(key) for user in users for key in user.fields if key.startswith("construction_")}
    return {pane for name in names if (x := model.find(name, "Construction")) for pane in _spectral_panes(x)}


def engine_bugs(model: Model) -> list[str]:
    """A note for each construction with spectral panes and a shade between them.

    `InitGlassOpticalCalculations` averages the outer pane's rows as if they lay on its own wavelengths, and gives
    the result to each spectral pane, for every later construction too. An earlier construction keeps its spectra, and
    then lacks the single panes' optics that a blind needs (EnergyPlus issue 3566).
    """
    notes, in_use = [], _panes_in_use(model)
    for construction in model.all("Construction"):
        has_shade_between = any(model.find(name, *SHADE_KINDS) for name in _layers(construction)[1:-1])
        if has_shade_between and (panes := [pane.name for pane in _spectral_panes(construction) if pane in in_use]):
            notes.append(
                f"EnergyPlus itself gets the sun wrong, in both runs, in windows with {some_of(panes)}: the "
                f"construction '{construction.name}' has a shade between panes with spectral data. The engine "
                "averages that data wrongly, and its result can depend on the order of the constructions. Give "
                "these panes as SpectralAverage, or use --glazing."
            )
    return notes


def causes_of_failure(model: Model, message: str) -> list[str]:
    """Objects that are known to end a run with this message of the engine's, which does not name them."""
    causes = []
    if "run away plant temperatures" in message:
        causes += [
            f"{entry}: its g-function is negative at short times, which makes the ground loop unstable in short "
            "system timesteps. Remove those pairs, or set the Minimum System Timestep of ConvergenceLimits to 10."
            for entry in model.all("GroundHeatExchanger:ResponseFactors")
            if min(entry.column("g_function_g_value"), default=0) < 0
        ]
    if "does not have a setpoint" in message and "Humidity Ratio" in message:
        causes += [
            f"{entry}: it controls humidity, so its sensor node needs a humidity setpoint. Add a SetpointManager for "
            "that, or control Temperature."
            for entry in model.all("Controller:WaterCoil")
            if "humidity" in entry.word("control_variable")
        ]
    return once_each(causes)
