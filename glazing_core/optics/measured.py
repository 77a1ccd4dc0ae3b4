"""From a measured product to a pane with a structure, and the reasons for each choice."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ..glazing.panes import GLASS_CONDUCTIVITY_W_MK, GLASSES, INTERLAYERS, Pane, Ply, Spectrum, glass, interlayer
from ..glazing.spectra import SOLAR_ISO9845, WAVELENGTH_UM, Array
from ..notes import Note
from . import inverse

UNNAMED_GLASS = "glass"  # the name of a ply whose thickness is known, but not its kind

_UNEVEN = 0.004  # a mean difference between the two reflectances that noise does not explain
_TELLING = SOLAR_ISO9845 * (WAVELENGTH_UM > 0.42)  # in the ultraviolet every glass and coating differs
COATED_EMISSIVITY_STEP = 0.03  # faces whose emissivities differ by more are not both bare
MIRROR_LIKE = 0.075  # a face reflectance that no uncoated glass or plastic has


@dataclass(frozen=True)
class Measurement:
    name: str
    spectrum: Spectrum
    thickness_m: float
    conductivity_w_mk: float
    emissivity_front: float
    emissivity_back: float
    infrared_transmittance: float = 0.0
    kind: str = "monolithic"  # or "coated", "film", "laminate"
    coated_face: str | None = None  # "front", "back", "both" or "none"; None where it is not known
    plies: tuple[Ply, ...] = ()  # the stated substrate or build-up
    buried_at: int | None = None  # the stated interface of a buried coating
    substrate_file: str = ""
    notes: tuple[Note, ...] = ()


def unnamed_glass(thickness_m: float) -> Ply:
    return replace(glass("clear", thickness_m), name=UNNAMED_GLASS)


def interlayer_thickness_m(thickness_m: float, conductivity_w_mk: float) -> float:
    """How much PVB gives glass this overall conductivity."""
    extra = 1 / conductivity_w_mk - 1 / GLASS_CONDUCTIVITY_W_MK
    share = extra / (1 / INTERLAYERS["pvb"][0] - 1 / GLASS_CONDUCTIVITY_W_MK)
    return thickness_m * float(np.clip(share, 0.005, 0.9))


def _build_up(measurement: Measurement) -> tuple[Ply, ...]:
    plies, total = measurement.plies, measurement.thickness_m
    plastic = interlayer_thickness_m(total, measurement.conductivity_w_mk)
    if measurement.kind == "film" and len(plies) < 2:
        film = (interlayer("pvb", plastic / 2),) * 2
        base = replace(plies[0], thickness_m=total - plastic) if plies else unnamed_glass(total - plastic)
        return (*film, base) if measurement.coated_face == "front" else (base, *film)
    if plies:
        return plies
    if measurement.kind == "laminate":
        half = unnamed_glass((total - plastic) / 2)
        return half, interlayer("pvb", plastic), half
    return (unnamed_glass(total),)


def likely_glasses(thickness_m: float) -> list[Ply]:
    """The built-in glasses, and the paler clear glass that is sold today."""
    clear = glass("clear", thickness_m)
    paler = [replace(clear, name="pale clear", absorption_per_m=clear.absorption_per_m * x) for x in (0.45, 0.7)]
    return [*(glass(name, thickness_m) for name in GLASSES), *paler]


def _candidates(plies: Sequence[Ply], at: int) -> Iterator[tuple[Ply, ...]]:
    """Every way to give the unnamed plies on each side of the coating one of the likely glasses."""
    options = [likely_glasses(ply.thickness_m) if ply.name == UNNAMED_GLASS else [ply] for ply in plies]
    kinds = (range(max(map(len, side), default=1)) for side in (options[:at], options[at:]))
    for front, back in product(*kinds):
        yield tuple(option[(front if i < at else back) % len(option)] for i, option in enumerate(options))


def darkened(plies: Sequence[Ply], dark: Sequence[int]) -> tuple[Ply, ...]:
    """The plies at `dark` opaque and the rest clear: the inverse problem lightens them as far as it must."""
    return tuple(
        replace(p, absorption_per_m=np.full_like(p.index, inverse.OPAQUE_DEPTH * (i in dark) / p.thickness_m))
        for i, p in enumerate(plies)
    )


def describe(plies: Sequence[Ply], coated_at: int | None = None) -> str:
    parts = [f"{ply.thickness_m * 1e3:.3g} mm {ply.name}" for ply in plies]
    if coated_at is not None:
        parts.insert(coated_at, "coating")
    return " + ".join(parts)


Structure = tuple[tuple[Ply, ...], inverse.Coatings]


def _with_one_coating(
    spectrum: Spectrum, plies: tuple[Ply, ...], positions: Sequence[int]
) -> tuple[list[Structure], str]:
    options = [(candidate, at) for at in positions for candidate in _candidates(plies, at)]

    def penalty(option: tuple[tuple[Ply, ...], int]) -> float:
        """Most glass is clear, and most buried coatings are on the outer ply; anything else must fit better."""
        unusual = sum(ply.name != "clear" for ply in option[0]) + 3 * (option[1] != positions[0])
        return inverse.misfit(spectrum, *option, _TELLING) * 1.25**unusual

    best, at = min(options, key=penalty)
    structures = [inverse.coated(spectrum, best, at)]
    structures += [inverse.coated(spectrum, best, other) for other in positions if other != at]
    unnamed = [i for i, ply in enumerate(plies) if ply.name == UNNAMED_GLASS]
    if unnamed:
        sides = {(), tuple(i for i in unnamed if i < at), tuple(i for i in unnamed if i >= at)}
        structures += [inverse.coated(spectrum, darkened(plies, side), at) for side in sorted(sides)]
    inferred = [what for what, is_open in (("glass", unnamed), ("place of the coating", positions[1:])) if is_open]
    how = f" Its front and back absorptance suggest the {' and the '.join(inferred)}." if inferred else ""
    return structures, f"{describe(best, at)}.{how}"


def _without_coating(spectrum: Spectrum, plies: tuple[Ply, ...]) -> tuple[list[Structure], str]:
    if len(plies) == 1:
        return [inverse.uncoated(spectrum, plies)], "uncoated glass."
    if all(ply.name != UNNAMED_GLASS for ply in plies):
        return [inverse.uncoated(spectrum, plies)], f"{describe(plies)}, as stated."
    even = tuple(replace(ply, absorption_per_m=np.ones_like(ply.index)) for ply in plies)
    options = [even, *(darkened(plies, [i]) for i in range(len(plies)))]
    basis = f"{describe(plies)}, absorbing evenly. The data do not show which ply is tinted."
    return [inverse.uncoated(spectrum, option) for option in options], basis


def likely_coated_face(emissivity_front: float, emissivity_back: float, r_front: float, r_back: float) -> str:
    """The face of lower emissivity; failing that, the one that reflects more, as no glass dims it."""
    if abs(emissivity_front - emissivity_back) > COATED_EMISSIVITY_STEP:
        return "front" if emissivity_front < emissivity_back else "back"
    return "front" if r_front > r_back else "back"


def _structures(m: Measurement) -> tuple[list[Structure], str]:
    spectrum, plies = m.spectrum, _build_up(m)
    is_uneven = abs(spectrum.r_front - spectrum.r_back) @ SOLAR_ISO9845 > _UNEVEN
    face_reflectance: Array = inverse.bare_slab(spectrum.t, np.maximum(spectrum.r_front, spectrum.r_back))[0]
    faces = {"front": [0], "back": [len(plies)]}
    if m.coated_face == "none":
        return _without_coating(spectrum, plies)
    if m.buried_at is not None:
        return _with_one_coating(spectrum, plies, [m.buried_at])
    if m.kind == "film" and len(plies) == 3:
        return _with_one_coating(spectrum, plies, [1 if m.coated_face == "front" else 2])
    if m.coated_face in faces:
        return _with_one_coating(spectrum, plies, faces[m.coated_face])
    if m.coated_face == "both" and not is_uneven:
        is_open = plies[0].name == UNNAMED_GLASS
        options = [plies, *([darkened(plies, []), darkened(plies, [0])] if is_open else [])]
        glass_taken = "which is assumed" if is_open else "as stated"
        basis = f"the same coating on both faces of {describe(plies)}, {glass_taken}."
        return [inverse.coated_alike(spectrum, option) for option in options], basis
    if len(plies) > 1 and (is_uneven or face_reflectance @ SOLAR_ISO9845 > MIRROR_LIKE):
        return _with_one_coating(spectrum, plies, range(1, len(plies)))
    if is_uneven or m.kind == "coated":
        reflectances = (float(r @ SOLAR_ISO9845) for r in (spectrum.r_front, spectrum.r_back))
        face = likely_coated_face(m.emissivity_front, m.emissivity_back, *reflectances)
        structures, basis = _with_one_coating(spectrum, plies, faces[face])
        other, _ = _with_one_coating(spectrum, plies, faces["back" if face == "front" else "front"])
        return [*structures, other[0]], f"{basis} The file names no coated face, so the {face} is assumed."
    return _without_coating(spectrum, plies)


def pane_from_measurement(measurement: Measurement, lead: str = "From the measured spectrum, as") -> Pane:
    """A pane that reproduces the measured T, R_front and R_back, thickness and conductance.

    `lead` starts the sentence that says how β was found.
    """
    structures, basis = _structures(measurement)
    infrared = measurement.emissivity_front, measurement.emissivity_back, measurement.infrared_transmittance
    sizes = measurement.thickness_m, measurement.thickness_m / measurement.conductivity_w_mk
    best, *others = (Pane(measurement.name, *structure, *infrared).resized(*sizes) for structure in structures)
    return replace(best, basis=f"{lead} {basis}", alternatives=tuple(others), notes=measurement.notes)
