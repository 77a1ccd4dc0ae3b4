"""A model's glass materials as panes."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..errors import InputError, located, require_range
from ..formats.panes_file import PaneAdvice
from ..formats.spectral_rows import checked_rows
from ..glazing.panes import Pane, Spectrum, StatedOptics, glass
from ..glazing.spectra import IS_INFRARED, SOLAR_E891, VISIBLE_D65, Array
from ..idf.document import Entry
from ..notes import Note
from ..optics.averaged import Averages, structure_from_averages
from ..optics.inverse import face_reflectance, slab
from ..optics.measured import COATED_EMISSIVITY_STEP, Measurement, likely_coated_face, pane_from_measurement
from ..optics.pane import normal_spectrum
from . import angular_optics
from .layer_kinds import STAND_IN, is_insulating_panel, is_laminate, stands_for_a_window
from .welds import ratio_of

GLASS_KINDS = ("WindowMaterial:Glazing", "WindowMaterial:Glazing:RefractionExtinctionMethod")
DIRT = "dirt_correction_factor_for_solar_and_visible_transmittance"
SPECTRAL_COLUMNS = ("wavelength", "transmittance", "front_reflectance", "back_reflectance")
SPECTRAL_FIXED_ROWS = 4  # the rows of a spectral data set that come before its repeated fields

THICKEST_M, _WIDEST_GAP_M = 0.5, 5.0
_FABRIC = "WindowMaterial:Shade"
_RESCALINGS = 8  # one is enough, unless a curve then passes what is possible
_FROM_AVERAGES = Note(
    "spectrum_rebuilt",
    "",
    "Its spectrum is rebuilt from its solar and visible averages. For better figures, export it with spectral data.",
)
_ZERO_REFLECTANCE = Note(
    "zero_reflectance",
    "",
    "One of its reflectances is 0, which no glass has. That is not taken as a sign of a coating.",
)
_INSULATING = Note(
    "insulating_panel",
    "",
    "It is taken to be a real insulating panel, such as aerogel or multiwall plastic, where the exact model matters "
    "most. If it stands for a whole window of several panes, set stand_in = true in --panes.",
)
_SPLIT_STAND_IN = Note(
    "stand_in_pane", "", f"It is split, and should not be: export again from the original model. {STAND_IN}"
)


class NotCoupled(Exception):
    """A window cannot get the exact model in this way. The reason's subject is blank."""

    def __init__(self, code: str, text: str) -> None:
        self.reason = Note(code, "", text)


def _triple(entry: Entry, band: str) -> tuple[float, float, float]:
    if entry.kind != "WindowMaterial:Glazing":
        index = entry.number(f"{band}_index_of_refraction")
        require_range(f"the {band} index of refraction", index, 1, 100)
        depth = abs(entry.number(f"{band}_extinction_coefficient") * entry.number("thickness"))
        t, r = slab(face_reflectance(index), depth)
        return t, r, r
    keys = (f"{band}_transmittance", f"front_side_{band}_reflectance", f"back_side_{band}_reflectance")
    t, r_front, r_back = (entry.number(f"{key}_at_normal_incidence", 0) for key in keys)
    if min(t, r_front, r_back) < 0 or t + max(r_front, r_back) > 1 + 1e-9:
        raise InputError(
            f"its {band} transmittance is {t:g} and its reflectances are {r_front:g} and {r_back:g}. None may be "
            "negative, and transmittance plus reflectance cannot exceed 1. Correct them."
        )
    return t, r_front, r_back


def _spectral_rows(entry: Entry) -> Spectrum:
    name = entry.text("window_glass_spectral_data_set_name")
    data = entry.model.require("spectral data set", name, "MaterialProperty:GlazingSpectralData")
    fixed = [i for i in range(1, SPECTRAL_FIXED_ROWS + 1) if f"wavelength_{i}" in data.fields]
    table = np.array(
        [[*(data.number(f"{key}_{i}", 0) for i in fixed), *data.column(key)] for key in SPECTRAL_COLUMNS]
    ).T
    labels = [f"row {i + 1} of '{name}'" for i in range(len(table))]
    return checked_rows(table, labels, is_whole_range_needed=False).spectrum()


def _lookup_table(entry: Entry, quantity: str) -> tuple[Array, Array, Array]:
    model = entry.model
    name = entry.text(f"window_glass_spectral_and_incident_angle_{quantity}_data_set_table_name")
    table = model.require("table", name, "Table:Lookup")
    listed = model.require("list", table.text("independent_variable_list_name"), "Table:IndependentVariableList")
    axes = [
        model.require("variable", str(group.get("independent_variable_name")), "Table:IndependentVariable")
        for group in listed.groups
    ]
    if any(x.text("external_file_name") for x in (table, *axes)):
        raise NotCoupled("table_not_read", f"The optics of '{entry.name}' are in an external file, which is not read.")
    values, shape = np.array(table.column("output_value")), [len(axis.groups) for axis in axes]
    if len(axes) != 2 or values.size != shape[0] * shape[1] or not values.size:
        raise InputError(f"the table '{name}' needs one value for each angle and wavelength.")
    divisor = table.number("normalization_divisor", 1) if table.word("normalization_method") != "none" else 1
    angles, wavelengths = (np.array(axis.column("value")) for axis in axes)
    return angles, wavelengths, values.reshape(shape) / (divisor or 1)


def emissivities(entry: Entry) -> tuple[float, float]:
    if entry.kind != "WindowMaterial:Glazing":
        return (entry.number("infrared_hemispherical_emissivity"),) * 2
    front, back = (entry.number(f"{side}_side_infrared_hemispherical_emissivity") for side in ("front", "back"))
    return front, back


def conduction(entry: Entry) -> tuple[float, float]:
    """Thickness in m, and conductivity in W/mK."""
    thickness_m, conductivity = entry.number("thickness"), entry.number("conductivity")
    require_range("the thickness", thickness_m, 1e-7, THICKEST_M, " m")
    require_range("the conductivity", conductivity, 1e-3, 1e4, " W/mK")
    return thickness_m, conductivity


def odd_thicknesses(layers: Iterable[Entry]) -> Iterator[Note]:
    """EnergyPlus runs a layer of any thickness. With glass or gas that thick, a correction would mean nothing."""
    for layer in (x for x in layers if "thickness" in x.fields):
        with located(layer):
            thickness_m = layer.number("thickness")
        text = f"is {thickness_m:g} m thick. EnergyPlus reads metres: if you meant millimetres, correct the model."
        if thickness_m > (THICKEST_M if layer.kind in GLASS_KINDS else _WIDEST_GAP_M) and layer.kind != _FABRIC:
            raise NotCoupled("odd_thickness", f"'{layer.name}' {text}")
        if thickness_m > THICKEST_M:
            yield Note("odd_thickness", layer.name, f"It {text}")


def clean_share(entry: Entry) -> float:
    """EnergyPlus multiplies the transmittance of a window's outermost glass by this."""
    share = entry.number(DIRT, 1)
    require_range("the dirt factor", share, 0, 1)
    return share


def _with_dirt(pane: Pane, passed: float) -> Pane:
    """Dirt absorbs on the outer face what it takes from the transmittance."""
    assert pane.stated is not None
    bare = face_reflectance(pane.plies[0].index)
    face = pane.coatings[0] or Spectrum(1 - bare, bare, bare)
    return replace(
        pane,
        coatings=(replace(face, t=face.t * passed), *pane.coatings[1:]),
        stated=replace(pane.stated, t=pane.stated.t * passed),
        notes=(*pane.notes, Note("dirt", "", f"Its dirt (factor {passed:g}) is assumed to absorb on the outer face.")),
    )


def _optics(entry: Entry) -> tuple[Spectrum, StatedOptics, Averages | None]:
    kind = entry.word("optical_data_type")
    if kind == "bsdf":
        raise NotCoupled("no_panes", f"'{entry.name}' is described by a BSDF, which has no panes to correct.")
    if kind == "spectral":
        normal = _spectral_rows(entry)
        return normal, angular_optics.by_angle(normal, is_grey=False), None
    if kind == "spectralandangle":
        quantities = ("transmittance", "front_reflectance", "back_reflectance")
        stated = angular_optics.from_tables([_lookup_table(entry, quantity) for quantity in quantities])
        return Spectrum(stated.t[-1], stated.r_front[-1], stated.r_back[-1]), stated, None
    solar = _triple(entry, "solar")
    visible = _triple(entry, "visible")
    averages = Averages(solar, visible if any(visible) else solar, entry.number("thickness"), *emissivities(entry))
    return Spectrum.grey(*solar), angular_optics.by_angle(Spectrum.grey(*solar), is_grey=True), averages


def _both_sides(t: Any, r_front: Any, r_back: Any) -> tuple[Any, Any, Any]:
    """A reflectance that is left at 0 is not given, so it gets the value of the other side."""
    return t, r_front if np.any(r_front) else r_back, r_back if np.any(r_back) else r_front


def _guessed(entry: Entry, normal: Spectrum, averages: Averages | None, face: str | None) -> Pane:
    """The most likely structure for a material's own numbers."""
    (thickness_m, conductivity), (front, back) = conduction(entry), emissivities(entry)
    notes = [] if normal.r_front.any() == normal.r_back.any() else [_ZERO_REFLECTANCE]
    normal = Spectrum(*_both_sides(normal.t, normal.r_front, normal.r_back))
    measured = Measurement(entry.name, normal, thickness_m, conductivity, front, back, coated_face=face)
    if averages:
        averages = replace(averages, solar=_both_sides(*averages.solar), visible=_both_sides(*averages.visible))
    pane = structure_from_averages(averages, face) if averages else pane_from_measurement(measured)
    if is_laminate(thickness_m, conductivity):
        if not face and abs(front - back) > COATED_EMISSIVITY_STEP:
            face = likely_coated_face(front, back, 0, 0)
        laminate = replace(measured, spectrum=normal_spectrum(pane), kind="laminate", coated_face=face)
        pane = pane_from_measurement(laminate, "Its conductivity shows an interlayer, so it is assumed to be")
    elif is_insulating_panel(conductivity) and not face:
        notes.append(_INSULATING)
        if averages and not averages.looks_coated:  # it scatters light, so a high reflectance is no sign of a coating
            pane = structure_from_averages(averages, "none")
    return replace(pane, notes=(*pane.notes, *notes))


def pane_as_product(entry: Entry) -> Pane:
    """A material as the glass that it describes, whatever EnergyPlus would make of it.

    Averages are taken to be NFRC's, as in WINDOW's exports. It gets a likely spectrum that has them.
    """
    normal, by_angle, averages = _optics(entry)
    pane = _guessed(entry, normal, averages, None)
    if averages:
        rebuilt = _guessed(entry, _with_nfrc_averages(normal_spectrum(pane), averages), None, None)
        pane = replace(rebuilt, basis=pane.basis, notes=(*pane.notes, _FROM_AVERAGES))
    (thickness_m, conductivity), (front, back) = conduction(entry), emissivities(entry)
    return replace(
        pane.resized(thickness_m, thickness_m / conductivity),
        name=entry.name,
        stated=by_angle if entry.word("optical_data_type") == "spectralandangle" else None,
        emissivity_front=front,
        emissivity_back=back,
        infrared_transmittance=entry.number("infrared_transmittance_at_normal_incidence", 0),
    )


def _with_nfrc_averages(spectrum: Spectrum, averages: Averages) -> Spectrum:
    """Each of its three curves is scaled by one factor in the near infrared, and by another before it."""
    weights, bands = np.array([SOLAR_E891, VISIBLE_D65]), np.array([~IS_INFRARED, IS_INFRARED])
    curves = np.maximum([spectrum.t, spectrum.r_front, spectrum.r_back], 1e-4)
    stated = np.transpose([_both_sides(*averages.solar), _both_sides(*averages.visible)])
    for _ in range(_RESCALINGS):
        factors = [np.linalg.solve(weights @ (bands * x).T, aim) for x, aim in zip(curves, stated, strict=True)]
        curves = np.clip(curves * (factors @ bands), 1e-4, 0.999)
        curves /= np.maximum(curves[0] + curves[1:].max(axis=0), 1)
    return Spectrum(*curves)


def _with_ratio(beta_over_alpha: float, basis: str) -> Pane:
    return replace(Pane.uncoated(glass("clear", 0.003)), beta_over_alpha=beta_over_alpha, basis=basis)


def stand_in_pane() -> Pane:
    """A layer that is not glass has no depth at which it absorbs, so it keeps the built-in model's β."""
    return replace(_with_ratio(0.5, "It keeps the built-in model."), notes=(Note("stand_in_pane", "", STAND_IN),))


def pane_from_material(entry: Entry, advice: PaneAdvice | None, known: Pane | None, *, is_outermost: bool) -> Pane:
    """The model says how much is absorbed. Where, comes from the advice, a known structure, or the optics."""
    thickness_m, conductivity = conduction(entry)
    normal, stated, averages = _optics(entry)
    front, back = emissivities(entry)
    face = advice.coated_face if advice else None
    if advice and advice.beta_over_alpha is not None:
        ratio = advice.beta_over_alpha
        pane = _with_ratio(ratio, f"β/α = {ratio:g}, as given in {advice.source.name}.")
    elif advice and advice.structure:
        pane = replace(advice.structure, basis=f"As given in {advice.source.name}. {advice.structure.basis}")
    elif known and not face:
        pane = known
    else:
        pane = _guessed(entry, normal, averages, face)
    # EnergyPlus treats all glass as opaque to long-wave radiation.
    pane = replace(
        pane.resized(thickness_m, thickness_m / conductivity),
        name=entry.name,
        stated=stated,
        emissivity_front=front,
        emissivity_back=back,
        infrared_transmittance=0.0,
    )
    pane = advice.with_storage(pane) if advice else pane
    return _with_dirt(pane, clean_share(entry)) if clean_share(entry) < 1 and is_outermost else pane


def pane_from_parts(absorbing: Entry, void: Entry, *, is_void_inside: bool, is_outermost: bool) -> Pane:
    """A split pane as the one pane that it stands for."""
    thicknesses, conductivities = np.array([conduction(absorbing), conduction(void)]).T
    resistances = thicknesses / conductivities
    ratio = ratio_of(resistances[0], resistances[1], is_void_inside=is_void_inside)
    outer, inner = (absorbing, void) if is_void_inside else (void, absorbing)
    stated = _optics(absorbing)[1]
    passed = clean_share(absorbing) if is_outermost and is_void_inside else 1
    is_stand_in = stands_for_a_window(absorbing, thicknesses.sum())
    pane = _with_ratio(float(ratio), f"Already split in the model, at β/α = {ratio:.3f}.")
    return replace(
        pane.resized(thicknesses.sum(), resistances.sum()),
        name=absorbing.name,
        stated=replace(stated, t=stated.t * passed),
        emissivity_front=emissivities(outer)[0],
        emissivity_back=emissivities(inner)[1],
        notes=(_SPLIT_STAND_IN,) if is_stand_in else (),
    )
