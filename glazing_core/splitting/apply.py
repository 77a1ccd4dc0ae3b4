"""Writing split panes into a model. Its constructions keep their names, so that controls and EMS still find them."""

from typing import Any

from ..errors import located
from ..idf.document import Entry, Model, folded
from ..idf.geometry import Opening
from ..notes import Note
from ..reglazing.write_materials import safe_name
from ..windows.constructions import SHADE_KINDS, THERMOCHROMIC, ConstructionReader, layer_fields, layer_names
from ..windows.layer_outputs import following_layers
from ..windows.model_windows import ModelWindows, named_construction
from ..windows.read_glass import DIRT, clean_share, conduction, emissivities
from ..windows.shading_controls import ShadingControl, shading_controls
from ..windows.welds import VOID_REFLECTANCE, VOID_TRANSMITTANCE, WELD_THICKNESS_M, absorbing_share
from .plan import ConstructionFamily, SplitPlan, pane_layers

WELD_NAME = "glazing-core weld"
_THINNEST_SHARE = 1e-3  # of either part, since EnergyPlus needs a thickness; β/α is then off by 0.0005
_BANDS = ("solar", "visible")


def _rounded(value: float) -> float:
    return float(f"{value:.8g}")


class _Writer:
    def __init__(self, model: Model, reader: ConstructionReader, weld_name: str) -> None:
        self._model, self._reader = model, reader
        self._weld = self._model.add("WindowMaterial:Gas", weld_name, gas_type="Air", thickness=WELD_THICKNESS_M).name
        self._parts: dict[tuple[Entry, float, bool], list[str]] = {}

    def split(self, construction: Entry, family: ConstructionFamily) -> None:
        plans = iter(enumerate(family.panes))
        names = []
        for layer in self._reader.layers(construction):
            position, plan = next(plans) if pane_layers([layer]) else (0, None)
            if plan and plan.is_split:
                key = layer, plan.beta_over_alpha, position == 0 and plan.beta_over_alpha < 0.5
                if key not in self._parts:
                    with located(layer):
                        self._parts[key] = self._add_parts(layer, plan.beta_over_alpha, hides_dirt=key[2])
                names += self._parts[key]
            else:
                names.append(layer.name)
        self._model.update(self._model.same(construction), None, **layer_fields(names))

    def _add_parts(self, layer: Entry, beta_over_alpha: float, *, hides_dirt: bool) -> list[str]:
        """The names of the three layers that stand for one, from outdoors in."""
        share = min(max(absorbing_share(beta_over_alpha), _THINNEST_SHARE), 1 - _THINNEST_SHARE)
        is_void_inside = beta_over_alpha >= 0.5
        glasses = self._reader.glasses(layer)
        thinned = [self._add_thinned(x, share, is_void_inside=is_void_inside, hides_dirt=hides_dirt) for x in glasses]
        absorbing = thinned[0]
        if layer.kind == THERMOCHROMIC:
            groups = [x | {"window_material_glazing_name": name} for x, name in zip(layer.groups, thinned, strict=True)]
            absorbing = self._model.add(layer.kind, f"{safe_name(layer.name)} absorbing part", groups).name
        parts = [absorbing, self._weld, self._add_void(layer, glasses[0], 1 - share, is_inside=is_void_inside)]
        return parts if is_void_inside else parts[::-1]

    def _add_thinned(self, glass: Entry, share: float, *, is_void_inside: bool, hides_dirt: bool) -> str:
        fields: dict[str, Any] = {"thickness": _rounded(glass.number("thickness") * share)}
        if glass.kind != "WindowMaterial:Glazing":  # its optics follow from its thickness
            keys = (f"{band}_extinction_coefficient" for band in _BANDS)
            fields |= {key: _rounded(glass.number(key) / share) for key in keys}
        if is_void_inside and glass.word("solar_diffusing") == "yes":  # only the innermost pane may diffuse
            fields["solar_diffusing"] = "No"
        if hides_dirt and clean_share(glass) < 1:  # only the outermost pane's dirt counts
            keys = (f"{band}_transmittance_at_normal_incidence" for band in _BANDS)
            fields |= {key: _rounded(glass.number(key, 0) * clean_share(glass)) for key in keys} | {DIRT: 1}
        return self._model.copy(glass, f"{safe_name(glass.name)} absorbing part", **fields).name

    def _add_void(self, layer: Entry, glass: Entry, share: float, *, is_inside: bool) -> str:
        (thickness_m, conductivity), (front, back) = conduction(glass), emissivities(glass)
        fields: dict[str, Any] = {
            "optical_data_type": "SpectralAverage",
            "thickness": _rounded(thickness_m * share),
            "infrared_transmittance_at_normal_incidence": glass.number("infrared_transmittance_at_normal_incidence"),
            "front_side_infrared_hemispherical_emissivity": front,
            "back_side_infrared_hemispherical_emissivity": back,
            "conductivity": conductivity,
        }
        for band in _BANDS:
            fields[f"{band}_transmittance_at_normal_incidence"] = VOID_TRANSMITTANCE
            fields |= {f"{x}_side_{band}_reflectance_at_normal_incidence": VOID_REFLECTANCE for x in ("front", "back")}
        if is_inside and glass.word("solar_diffusing") == "yes":
            fields |= {DIRT: 1, "solar_diffusing": "Yes"}
        return self._model.add("WindowMaterial:Glazing", f"{safe_name(layer.name)} void part", None, **fields).name


def _spare(model: Model, windows: ModelWindows, whole: list[Opening], changing: set[Entry]) -> None:
    """Gives windows that are to stay whole their own copies of the constructions, and controls that name those."""
    used = dict.fromkeys(x for opening in whole for x in windows.constructions(opening) if x in changing)
    copies = {x: model.copy(x, f"{safe_name(x.name)} whole").name for x in used}
    # A window's controls rank in the order of the file, so all of them move if one does.
    moving = {x.key for x in whole if copies.keys() & windows.shaded(x)}
    for control in shading_controls(windows.model):
        if own := moving.intersection(map(folded, control.windows)):
            shaded = control.shaded_construction
            twin = ShadingControl(model.same(control.entry)).copy_for(own, f"{safe_name(control.entry.name)} whole")
            if shaded in copies:
                twin.set_shaded_construction(copies[shaded])
    for opening in whole:
        if copy := copies.get(named_construction(opening.entry)):
            model.update(model.same(opening.entry), construction_name=copy)


def _followers(plan: SplitPlan, family: ConstructionFamily) -> list[Entry]:
    """Constructions that no window has, and that are one of the family's with a shade on either side."""
    windows, model = plan.windows, plan.windows.model
    bare = [list(map(folded, layer_names(x))) for x in family.constructions]

    def is_shaded(names: list[str]) -> bool:
        ends = ((names[0], names[1:]), (names[-1], names[:-1])) if names else ()
        return any(model.find(shade, *SHADE_KINDS) and rest in bare for shade, rest in ends)

    shaded = [x for x in model.all("Construction") if is_shaded(list(map(folded, layer_names(x))))]
    used = {x for opening in windows.openings for x in windows.constructions(opening)} if shaded else set()
    return [x for x in shaded if x not in used and not any(x in other.constructions for other in plan.families)]


def split_panes(
    plan: SplitPlan, model: Model, weld_name: str = WELD_NAME
) -> tuple[dict[Entry, ConstructionFamily], list[Note]]:
    """Edits `model`, which is the plan's own or a duplicate of it.

    Returns the family of each construction that changed, and notes on what else changed.
    """
    families = [family for family in plan.families if family.is_served and not family.was_split]
    changing = {x: family for family in families for x in (*family.constructions, *_followers(plan, family))}
    if not changing:
        return {}, []
    windows, served = plan.windows, set(plan.served)
    whole = [x for x in windows.openings if x not in served and changing.keys() & windows.constructions(x)]
    _spare(model, windows, whole, set(changing))
    writer = _Writer(model, plan.reader, weld_name)
    text = "This window cannot be split, so it gets its own copy of a construction that it shares."
    notes = [Note("construction_copied", x.name, text) for x in whole]
    with following_layers(model, notes):
        for construction, family in changing.items():
            writer.split(construction, family)
    return changing, notes
