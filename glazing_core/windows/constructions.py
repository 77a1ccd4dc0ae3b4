"""A model's window constructions as glazings."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import InputError, choose, located, unknown
from ..formats.panes_file import PaneAdvice
from ..glazing.gaps import GASES, VACUUM, Gap, Gas
from ..glazing.panes import Pane
from ..glazing.shades import Blind, Fabric, Openings, Screen, Shade, Sheet
from ..glazing.spectra import SOLAR_ISO9845, Array, trapezoid_weights, weights_on_grid
from ..glazing.unit import Glazing
from ..glazing.vacuum import STILL_PA_S
from ..idf.document import Entry, Model
from ..notes import Note
from .layer_kinds import STAND_IN, stands_for_a_window
from .read_glass import (
    DIRT,
    GLASS_KINDS,
    THICKEST_M,
    NotCoupled,
    odd_thicknesses,
    pane_from_material,
    pane_from_parts,
    stand_in_pane,
)
from .welds import voids

THERMOCHROMIC = "WindowMaterial:GlazingGroup:Thermochromic"
SIMPLE = "WindowMaterial:SimpleGlazingSystem"
SHADE_KINDS = ("WindowMaterial:Shade", "WindowMaterial:Screen", "WindowMaterial:Blind")
GAS_KINDS = ("WindowMaterial:Gas", "WindowMaterial:GasMixture")
_WINDOW_MATERIALS = (*GLASS_KINDS, THERMOCHROMIC, SIMPLE, *SHADE_KINDS, *GAS_KINDS)
_WITHOUT_MODEL = (
    "WindowMaterial:Gap",
    "WindowMaterial:ComplexShade",
    *(f"WindowMaterial:{x}:EquivalentLayer" for x in ("Glazing", "Gap", "Shade", "Drape", "Blind", "Screen")),
)
_OPAQUE_MATERIALS = (
    "Material",
    *(f"Material:{x}" for x in ("NoMass", "AirGap", "InfraredTransparent", "RoofVegetation")),
)
LAYER_KEYS = ("outside_layer", *(f"layer_{i}" for i in range(2, 11)))

_WITHOUT_PANES = {
    "Construction:ComplexFenestrationState": "A BSDF construction does not say where in a pane the heat is absorbed.",
    "Construction:WindowEquivalentLayer": "In an equivalent-layer construction, each layer has one temperature only.",
    "Construction:WindowDataFile": "A WINDOW 5 data file does not give the optics of each pane.",
}
CONSTRUCTION_KINDS = ("Construction", *_WITHOUT_PANES)


def layer_names(construction: Entry) -> list[str]:
    return [construction.text(key) for key in LAYER_KEYS if key in construction.fields]


def layer_fields(names: Sequence[str]) -> dict[str, Any]:
    return dict(zip(LAYER_KEYS, names, strict=False))


def _gap(entry: Entry) -> Gap:
    if entry.kind == "WindowMaterial:GasMixture":
        count = int(min(entry.number("number_of_gases_in_mixture"), 4))
        shares = [(entry.text(f"gas_{i}_type"), entry.number(f"gas_{i}_fraction")) for i in range(1, count + 1)]
        total = sum(share for _, share in shares) or 1
        return Gap(entry.number("thickness"), tuple((GASES[choose("gas", g, GASES)], x / total) for g, x in shares))
    if entry.word("gas_type") != "custom":
        return Gap(entry.number("thickness"), ((GASES[choose("gas", entry.text("gas_type"), GASES)], 1.0),))
    conductivity, viscosity, specific_heat = (
        tuple(entry.number(f"{quantity}_coefficient_{c}", 0) for c in "abc")
        for quantity in ("conductivity", "viscosity", "specific_heat")
    )
    gas = Gas(
        VACUUM if viscosity[0] == STILL_PA_S else entry.name,
        conductivity,
        viscosity,
        specific_heat,
        entry.number("molecular_weight"),
    )
    return Gap(entry.number("thickness"), ((gas, 1.0),))


def _infrared(t: float, front: float, back: float) -> Sheet:
    return Sheet(t, round(1 - t - front, 12), round(1 - t - back, 12))


def _openings(entry: Entry, prefix: str = "") -> Openings:
    return Openings(
        *(entry.number(f"{prefix}{x}_opening_multiplier") for x in ("top", "bottom", "left_side", "right_side"))
    )


def _shade(entry: Entry, *, is_movable: bool) -> Shade:
    get = entry.number
    if entry.kind == "WindowMaterial:Shade":
        solar, visible = (
            Sheet(get(f"{x}_transmittance"), *[get(f"{x}_reflectance")] * 2) for x in ("solar", "visible")
        )
        return Fabric(
            name=entry.name,
            solar=solar,
            visible=visible,
            infrared=_infrared(get("infrared_transmittance"), *[get("infrared_hemispherical_emissivity")] * 2),
            thickness_m=min(get("thickness"), THICKEST_M),  # only its resistance counts, and that stays
            conductivity_w_mk=get("conductivity") * min(THICKEST_M / (get("thickness") or 1), 1),
            openings=_openings(entry),
            permeability=get("airflow_permeability"),
        )
    if entry.kind == "WindowMaterial:Screen":  # its reflectances are the wire's own
        diameter, spacing = get("screen_material_diameter"), get("screen_material_spacing")
        solar, visible = (Sheet(0, *[get(f"diffuse_{x}_reflectance")] * 2) for x in ("solar", "visible"))
        return Screen(
            name=entry.name,
            solar=solar,
            visible=visible,
            infrared=_infrared(0, *[get("thermal_hemispherical_emissivity")] * 2),
            thickness_m=diameter,
            conductivity_w_mk=get("conductivity"),
            openings=_openings(entry),
            spacing_m=spacing,
            is_energyplus=True,
        )
    sides = ("front", "back")
    solar, visible = (
        Sheet(get(f"slat_beam_{x}_transmittance", 0), *(get(f"{s}_side_slat_beam_{x}_reflectance", 0) for s in sides))
        for x in ("solar", "visible")
    )
    emissivities = (get(f"{side}_side_slat_infrared_hemispherical_emissivity") for side in sides)
    return Blind(
        name=entry.name,
        solar=solar,
        visible=visible,
        infrared=_infrared(get("slat_infrared_hemispherical_transmittance"), *emissivities),
        thickness_m=get("slat_thickness"),
        conductivity_w_mk=get("slat_conductivity"),
        openings=_openings(entry, "blind_"),
        width_m=get("slat_width"),
        spacing_m=get("slat_separation"),
        slat_angle_deg=get("slat_angle"),
        is_horizontal=entry.word("slat_orientation") == "horizontal",
        is_movable=is_movable,
    )


Layer = Entry | Gap  # a material of the model, or a gap that EnergyPlus adds by itself


class ConstructionReader:
    """Reads each material and each sequence of materials once."""

    def __init__(self, model: Model, advice: Sequence[PaneAdvice], known: Mapping[str, Pane]) -> None:
        self.model, self._known = model, known
        self._advice: dict[Entry, PaneAdvice] = {}
        self._layers: dict[Entry, list[Entry]] = {}
        self.notes: list[Note] = []  # on the materials that have been read, other than panes
        self._panes: dict[tuple[Entry, bool], Pane] = {}
        self._glazings: dict[tuple[Entry, tuple[Layer, ...], bool], Glazing] = {}
        for item in advice:
            if (glass := model.find(item.material, *GLASS_KINDS)) is None:
                error = unknown("glazing material", item.material, (x.name for x in model.all(*GLASS_KINDS)))
                raise InputError(f"{item.source}: {error} Each table is named after one in {model.path.name}.")
            self._advice[glass] = item

    @cached_property
    def window_constructions(self) -> list[Entry]:
        """With those whose materials are in another file, as in a library."""
        glazed = (
            entry
            for entry in self.model.all("Construction")
            if any(self.model.find(name, *_WINDOW_MATERIALS) for name in layer_names(entry))
            or not self.model.find(entry.text(LAYER_KEYS[0]), *_OPAQUE_MATERIALS)
        )
        return [*glazed, *self.model.all(*_WITHOUT_PANES)]

    def layers(self, construction: Entry) -> list[Entry]:
        if construction.kind in _WITHOUT_PANES:
            raise NotCoupled("no_panes", _WITHOUT_PANES[construction.kind])
        if construction not in self._layers:
            for other in filter(None, (self.model.find(x, *_WITHOUT_MODEL) for x in layer_names(construction))):
                raise NotCoupled("layer_not_modelled", f"'{other.name}' is a {other.kind}, which is not modelled here.")
            self._layers[construction] = [self.material(construction, x) for x in layer_names(construction)]
        return self._layers[construction]

    def material(self, construction: Entry, name: str) -> Entry:
        with located(construction):
            return self.model.require("window material", name, *_WINDOW_MATERIALS)

    def is_split(self, construction: Entry) -> bool:
        """Whether it has split panes. One whose materials are not all window materials has none."""
        return bool(voids([self.model.find(name, *_WINDOW_MATERIALS) for name in layer_names(construction)]))

    def _is_stand_in(self, glass: Entry) -> bool:
        if (advice := self._advice.get(glass)) and advice.stand_in is not None:
            return advice.stand_in
        with located(glass):
            return glass.key not in self._known and stands_for_a_window(glass, glass.number("thickness"))

    def whole_window(self, construction: Entry) -> Entry | None:
        """The one layer that stands for all the panes and gaps: simple glazing, or glass that is used like it."""
        found = (self.model.find(x, SIMPLE, THERMOCHROMIC, *GLASS_KINDS) for x in layer_names(construction))
        solids = list(filter(None, found))
        if len(solids) == 1 and solids[0].kind in GLASS_KINDS and self._is_stand_in(solids[0]):
            return solids[0]
        return next((x for x in solids if x.kind == SIMPLE), None)

    def glasses(self, layer: Entry) -> list[Entry]:
        """Those of a thermochromic group, or else the one glass."""
        if layer.kind != THERMOCHROMIC:
            return [layer]
        with located(layer):
            names = layer.names("window_material_glazing_name") or [""]
            return [self.model.require("glazing material", name, *GLASS_KINDS) for name in names]

    def variants(self, layers: Sequence[Layer]) -> list[tuple[float, list[Layer]]]:
        """The layers with each glass of a thermochromic group, by its temperature; or the layers as they are."""
        for i, layer in enumerate(layers):
            if isinstance(layer, Entry) and layer.kind == THERMOCHROMIC:
                glasses = self.glasses(layer)
                with located(layer):
                    pairs = zip(layer.column("optical_data_temperature"), glasses, strict=True)
                return [(temperature, [*layers[:i], glass, *layers[i + 1 :]]) for temperature, glass in pairs]
        return [(0.0, list(layers))]

    def glazing(self, construction: Entry, layers: Sequence[Layer], *, has_moving_slats: bool = False) -> Glazing:
        key = construction, tuple(layers), has_moving_slats
        if key not in self._glazings:
            self._glazings[key] = self._assemble(construction, layers, has_moving_slats)
        return self._glazings[key]

    def first_glazing(self, construction: Entry) -> Glazing:
        """Of a thermochromic construction, with its first glass."""
        return self.glazing(construction, self.variants(self.layers(construction))[0][1])

    def _assemble(self, construction: Entry, layers: Sequence[Layer], has_moving_slats: bool) -> Glazing:
        kinds = {layer.kind for layer in layers if isinstance(layer, Entry)}
        if SIMPLE in kinds:
            raise NotCoupled("simple_glazing", f"{SIMPLE} has no panes.")
        self.notes += odd_thicknesses(x for x in layers if isinstance(x, Entry))
        if stand_in := self.whole_window(construction):
            raise NotCoupled("stand_in_pane", f"'{stand_in.name}' is not glass. {STAND_IN}")
        if THERMOCHROMIC in kinds:
            raise NotCoupled("two_thermochromic_layers", "The construction has more than one thermochromic layer.")
        solids: list[Pane | Shade] = []
        gaps: list[Gap] = []
        void_at = voids(layers)
        joined = {*void_at.values(), *((i + j) // 2 for i, j in void_at.items())}
        for i, layer in enumerate(layers):
            if isinstance(layer, Gap):
                gaps.append(layer)
            if isinstance(layer, Gap) or i in joined:
                continue
            is_outermost = not any(isinstance(x, Pane) for x in solids)
            with located(layer):
                if layer.kind in GAS_KINDS:
                    gaps.append(_gap(layer))
                elif i in void_at and isinstance(void := layers[void_at[i]], Entry):
                    inside = void_at[i] > i
                    solids.append(pane_from_parts(layer, void, is_void_inside=inside, is_outermost=is_outermost))
                elif layer.kind in GLASS_KINDS:
                    solids.append(self._pane(layer, is_outermost=is_outermost))
                else:
                    solids.append(_shade(layer, is_movable=has_moving_slats))
                    if i in (0, len(layers) - 1):
                        gaps.append(Gap(layer.number(f"{layer.kind.rpartition(':')[2].lower()}_to_glass_distance")))
        with located(construction):
            return Glazing(construction.name, tuple(solids), tuple(gaps))

    def _pane(self, entry: Entry, *, is_outermost: bool) -> Pane:
        key = (entry, is_outermost and DIRT in entry.fields)
        if key not in self._panes:
            known = stand_in_pane() if self._is_stand_in(entry) else self._known.get(entry.key)
            self._panes[key] = pane_from_material(entry, self._advice.get(entry), known, is_outermost=key[1])
        return self._panes[key]


def solar_spectrum(model: Model) -> Array:
    """EnergyPlus weights by the global spectrum of ISO 9845-1, unless the model has its own."""
    choice = model.first("Site:SolarAndVisibleSpectrum")
    if choice is None or choice.word("spectrum_data_method") != "userdefined":
        return SOLAR_ISO9845
    with located(choice):
        data = model.require("spectrum", choice.text("solar_spectrum_data_object_name"), "Site:SpectrumData")
        wavelength = np.array([data.number("wavelength"), data.number("wavelength_1"), *data.column("wavelength")])
        density = np.array([data.number("spectrum"), data.number("spectrum_2"), *data.column("spectrum")])
        weights = trapezoid_weights(wavelength, density)
        if weights.min() < 0 or not weights.sum() > 0:
            raise InputError("the solar spectrum needs rising wavelengths and positive values.")
    return weights_on_grid(wavelength, weights)
