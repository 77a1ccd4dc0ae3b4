"""Writing split panes into a model. Its constructions keep their names, so that controls and EMS still find them."""

from typing import Any

from ..errors import located
from ..idf.document import Entry
from ..idf.geometry import Opening, openings
from ..windows.constructions import LAYER_KEYS, SHADE_KINDS, THERMOCHROMIC
from ..windows.exposure import OLD_CONTROL
from ..windows.read_glass import DIRT, clean_share, conduction, emissivities
from ..windows.welds import VOID_REFLECTANCE, VOID_TRANSMITTANCE, WELD_THICKNESS_M, absorbing_share
from ..windows.write_materials import safe_name
from .plan import ConstructionFamily, SplitPlan, pane_layers

WELD_NAME = "glazing-core weld"
_THINNEST_SHARE = 1e-3  # of either part, since EnergyPlus needs a thickness; β/α is then off by 0.0005
_BANDS = ("solar", "visible")


def _rounded(value: float) -> float:
    return float(f"{value:.8g}")


class _Writer:
    def __init__(self, splits: SplitPlan, weld_name: str) -> None:
        self._library, self._model = splits.library, splits.model
        self._weld = self._model.add("WindowMaterial:Gas", weld_name, gas_type="Air", thickness=WELD_THICKNESS_M).name
        self._parts: dict[tuple[Entry, float, bool], list[str]] = {}

    def split(self, construction: Entry, family: ConstructionFamily) -> None:
        plans = iter(enumerate(family.panes))
        names = []
        for layer in self._library.layers(construction):
            position, plan = next(plans) if pane_layers([layer]) else (0, None)
            if plan and plan.is_split:
                key = layer, plan.beta_over_alpha, position == 0 and plan.beta_over_alpha < 0.5
                if key not in self._parts:
                    with located(layer):
                        self._parts[key] = self._add_parts(layer, plan.beta_over_alpha, hides_dirt=key[2])
                names += self._parts[key]
            else:
                names.append(layer.name)
        self._model.update(construction, None, **dict(zip(LAYER_KEYS, names, strict=False)))

    def _add_parts(self, layer: Entry, beta_over_alpha: float, *, hides_dirt: bool) -> list[str]:
        """The names of the three layers that stand for one, from outdoors in."""
        share = min(max(absorbing_share(beta_over_alpha), _THINNEST_SHARE), 1 - _THINNEST_SHARE)
        is_void_inside = beta_over_alpha >= 0.5
        glasses = self._library.glasses(layer)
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


def _spare(splits: SplitPlan, windows: list[Opening], changing: set[Entry]) -> None:
    """Gives windows that are to stay whole their own copies of the constructions, and controls that name those."""
    model = splits.model
    used = dict.fromkeys(x for opening in windows for x in splits.constructions(opening) if x in changing)
    copies = {x.name.lower(): model.copy(x, f"{safe_name(x.name)} whole").name for x in used}
    for opening in windows:
        if copy := copies.get(opening.entry.word("construction_name")):
            model.update(opening.entry, construction_name=copy)
    # A window's controls rank in the order of the file, so all of them move if one does.
    moving = [x for x in windows if any(c.word("construction_with_shading_name") in copies for c in splits.controls(x))]
    for control in model.all("WindowShadingControl", OLD_CONTROL):
        own = [x for x in moving if control in splits.controls(x)]
        if not own:
            continue
        shaded = control.text("construction_with_shading_name")
        name, shaded = f"{safe_name(control.name)} whole", copies.get(shaded.lower(), shaded)
        twin = model.copy(control, name, construction_with_shading_name=shaded)
        if control.kind == OLD_CONTROL:
            for opening in own:
                model.update(opening.entry, shading_control_name=twin.name)
            continue
        names = {x.name.lower() for x in own}
        moved = [x for x in control.groups if str(x.get("fenestration_surface_name")).lower() in names]
        model.update(twin, moved)
        model.update(control, [x for x in control.groups if x not in moved])
        if not control.groups:
            model.remove(control)


def followers(splits: SplitPlan, family: ConstructionFamily) -> list[Entry]:
    """Constructions that no window has, and that are one of the family's with a shade on either side."""
    model = splits.model

    def names(construction: Entry) -> list[str]:
        return [construction.word(key) for key in LAYER_KEYS if key in construction.fields]

    bare = [names(x) for x in family.constructions]
    shaded = [
        x
        for x in model.all("Construction")
        if (found := names(x))
        and any(
            model.find(found[end], *SHADE_KINDS) and rest in bare for end, rest in ((0, found[1:]), (-1, found[:-1]))
        )
    ]
    used = {x for opening in openings(model) for x in splits.constructions(opening)} if shaded else set()
    return [x for x in shaded if x not in used and not any(x in other.constructions for other in splits.families)]


def split_panes(splits: SplitPlan, weld_name: str = WELD_NAME) -> tuple[dict[Entry, ConstructionFamily], list[str]]:
    """Edits the model. Returns the family of each construction that changed, and the windows that got copies."""
    families = [family for family in splits.families if family.is_served and not family.was_split]
    changing = {x: family for family in families for x in (*family.constructions, *followers(splits, family))}
    if not changing:
        return {}, []
    served = {opening.entry for opening in splits.served}
    others = [x for x in openings(splits.model) if x.entry not in served and changing.keys() & splits.constructions(x)]
    _spare(splits, others, set(changing))
    writer = _Writer(splits, weld_name)
    for construction, family in changing.items():
        writer.split(construction, family)
    return changing, [opening.name for opening in others]
