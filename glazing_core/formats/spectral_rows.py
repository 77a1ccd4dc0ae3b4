"""What both measured formats share: checking the rows, and the properties that follow from them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval

from ..errors import InputError
from ..glazing.panes import Spectrum
from ..glazing.spectra import SOLAR_E891, SOLAR_ISO9845, Array, on_grid, trapezoid_weights
from ..notes import Note, applying
from ..wording import counted

MAX_ROWS = 100_000
_NOISE = 0.03  # how far measured values may stray outside 0..1; EnergyPlus allows the same
_NEEDED_UM = (0.38, 2.1)
_WIDEST_STEP = 1.18  # from one wavelength to the next, as a ratio; NFRC 300 allows 1.05

# Hemispherical from normal emissivity, for a conducting and a dielectric surface (NFRC 301).
_METAL = (0, 1.3217, -1.8766, 4.6586, -5.8349, 2.7406)
_DIELECTRIC = (0, 0.1569, 3.7669, -5.4398, 2.4733)


@dataclass(frozen=True)
class Rows:
    wavelength_um: Array
    values: Array  # [T, R_front, R_back][row]
    notes: tuple[Note, ...]

    def spectrum(self) -> Spectrum:
        """Where noise lifts T + R above 1 both are clipped. That would lower the solar totals, as only upward
        noise is cut, so the wavelengths that have room get the loss back."""
        measured = np.array([on_grid(self.wavelength_um, values) for values in self.values])
        room = 1 - measured[0] - measured[1:].max(axis=0)
        cut, room = np.maximum(-room, 0), np.maximum(room, 0)
        returned = room * min(cut @ SOLAR_E891 / max(room @ SOLAR_E891, 1e-12), 1)
        t, r_front, r_back = np.clip(measured + (returned - cut) / 2, 0, 1)
        return Spectrum(t, np.minimum(r_front, 1 - t), np.minimum(r_back, 1 - t))

    def emissivity(self, face: str) -> float:
        """Hemispherical emissivity from the rows beyond 5 µm, weighted by a black body at 300 K."""
        keep = self.wavelength_um >= 5
        wavelength = self.wavelength_um[keep]
        if wavelength.size < 5 or wavelength[-1] < 20:
            raise InputError(
                f"no {face} emissivity is given (0 counts as blank), and there are no infrared rows from 5 to 25 µm "
                "to calculate it from. Add the emissivity to the file."
            )
        weights = trapezoid_weights(wavelength, wavelength**-5 / np.expm1(14387.77 / 300 / wavelength))
        absorbed = 1 - self.values[0] - self.values[1 if face == "front" else 2]
        normal = absorbed[keep] @ weights / weights.sum()
        return float(polyval(normal, _DIELECTRIC if normal > 0.65 else _METAL))


def _missing_data(wavelength: Array, values: Array) -> Iterator[Note]:
    """Wide gaps between the rows, and zeros that no real pane gives."""
    edges = np.clip(wavelength, 0.32, 2.5)
    steps = edges[1:] / edges[:-1]
    if steps.max() > _WIDEST_STEP:
        start, end = wavelength[steps.argmax() :][:2]
        text = f"There are no rows between {start:g} and {end:g} µm, so a straight line is used there."
        yield Note("spectrum_gap", "", f"{text} This can change every result. Check that the file is complete.")
    t, is_zero = values[0], values[0] == 0
    is_sudden = is_zero & (np.maximum(np.roll(t, 1), np.roll(t, -1)) > 0.2) & (wavelength > 0.42)
    reflects_nothing = (values[1:].min(axis=0) == 0) & (t < 0.99) & (wavelength >= _NEEDED_UM[0])
    if (rows := np.flatnonzero((is_sudden | reflects_nothing) & (wavelength <= _NEEDED_UM[1]))).size:
        text = (
            f"A reflectance is 0, or the transmittance jumps to 0, in {counted(rows.size, 'row')} from "
            f"{wavelength[rows[0]]:g} µm on. These zeros are used as they are. If they stand for missing values, "
            "the results are wrong: fill them in, or remove those rows."
        )
        yield Note("spectrum_zeros", "", text)


def checked_rows(
    table: Array, labels: Sequence[str], haze: Array | None = None, *, is_whole_range_needed: bool = True
) -> Rows:
    """`table` has the columns wavelength in µm, T, R_front, R_back; `labels` names each row for messages."""
    if not 2 <= len(table) <= MAX_ROWS:
        raise InputError(f"there are {len(table)} spectral rows, but a pane needs from 2 to {MAX_ROWS:,}.")
    wavelength, values = table[:, 0], table[:, 1:].T
    totals = values[0] + values[1:].max(axis=0)
    wrong = np.flatnonzero((values.min(axis=0) < -_NOISE) | (totals > 1 + _NOISE))
    if wrong.size:
        _, t, r_front, r_back = table[wrong[0]]
        raise InputError(
            f"{labels[wrong[0]]}: at {wavelength[wrong[0]]:g} µm the transmittance is {t:g} and the reflectances are "
            f"{r_front:g} and {r_back:g}. Each must be from 0 to 1, and so must transmittance plus reflectance."
        )
    order = np.argsort(wavelength, kind="stable")
    clash = np.flatnonzero((np.diff(wavelength[order]) == 0) & (abs(np.diff(values[:, order])).max(axis=0) > _NOISE))
    if clash.size:
        raise InputError(f"{labels[order[clash[0] + 1]]}: this wavelength is given twice, with different values.")
    wavelength, values = wavelength[order], np.clip(values[:, order], 0, 1)
    if is_whole_range_needed and not (0 < wavelength[0] <= _NEEDED_UM[0] and wavelength[-1] >= _NEEDED_UM[1]):
        raise InputError(
            f"the rows run from {wavelength[0]:g} to {wavelength[-1]:g} µm, but a solar calculation needs at least "
            f"{_NEEDED_UM[0]} to {_NEEDED_UM[1]} µm. Check the wavelength unit, and that the file is complete."
        )
    scattered = 0 if haze is None else on_grid(wavelength, haze[order]) @ SOLAR_ISO9845
    last, most = wavelength[-1], totals.max()
    notes = applying(
        (last < 2.49, "spectrum_short", f"The rows end at {last:g} µm, so the last one is used up to 2.5 µm."),
        (most > 1 + 1e-9, "spectrum_clipped", f"Transmittance plus reflectance reaches {most:.3f}. It is cut to 1."),
        (scattered > 0.001, "haze", f"Haze scatters {scattered:.0%} of the sunlight. That light is treated as direct."),
    )
    return Rows(wavelength, values, (*_missing_data(wavelength, values), *notes))


def emissivities(rows: Rows, stated: Sequence[float | None], infrared_t: float) -> tuple[list[float], list[Note]]:
    """Front and back: as stated, else from the infrared rows. Also the notes on that.

    A stated 0 stands for a blank, unless the pane lets all long-wave radiation through.
    """
    values, notes = [], []
    for face, value in zip(("front", "back"), stated, strict=True):
        if value is None or (value == 0 and infrared_t < 0.99):
            value = rows.emissivity(face)
            text = f"The {face} emissivity is blank or 0, so it is calculated from the infrared rows: {value:.3f}."
            notes.append(Note("emissivity_integrated", "", text))
        values.append(value)
    return values, notes


def kind_of_product(words: str) -> str:
    words = words.lower()
    for word, kind in (("applied", "film"), ("laminate", "laminate"), ("coat", "coated"), ("chromic", "coated")):
        if word in words:
            return kind
    return "monolithic"


def coated_face_of(words: str) -> str | None:
    word = words.strip().lower()
    if word in ("front", "back", "both"):
        return word
    if word.replace("_", " ") in ("", "neither", "none", "na", "n/a", "not applicable", "unknown", "embedded"):
        return None
    raise InputError(f"the coated side is '{words}', but it must be Front, Back, Both or Neither.")
