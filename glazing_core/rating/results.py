"""What a rating returns."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ..glazing.data_sheet import FittedSheet
from ..glazing.spectra import Array
from ..printing import Noted, listed, remarks, span, table

_TOLD_BY_THE_FIT = ("data_sheet", "beta_guessed")


class ThermalRating(NamedTuple):
    u_w_m2k: float
    q_i: Array  # [exact, uniform or isothermal; angle]
    face_c: Array  # [the same; angle; face]
    irradiance_w_m2: float


@dataclass(frozen=True)
class SolarGain:
    """The solar heat gain of a glazing by one pane model.

    Attributes
    ----------
    g : float
        The share of the sunlight that reaches the room, as light or as heat. It is also called SHGC.
    q_i : float
        The share of the sunlight that is absorbed and then flows into the room.
    face_temperatures_c : tuple of float
        The temperatures of the two faces of each pane or shade, from outdoors in, in °C.
    """

    g: float
    q_i: float
    face_temperatures_c: tuple[float, ...]


@dataclass(frozen=True)
class PaneRating:
    """One pane of a `Rating`.

    Attributes
    ----------
    name : str
        The pane's name.
    alpha, beta : float
        The share of the sunlight that it absorbs, and the share that acts on its outer face.
    alpha_back, beta_back : float
        The same for light from the room.
    beta_range : tuple of float or None
        The lowest and the highest β that fit the data. None if β is not a guess.
    basis : str
        How β was found.
    alpha_range : tuple of float or None
        The lowest and the highest α that fit a data sheet. None for any other glazing.
    """

    name: str
    alpha: float
    beta: float
    alpha_back: float
    beta_back: float
    beta_range: tuple[float, float] | None
    basis: str
    alpha_range: tuple[float, float] | None = None


@dataclass(frozen=True)
class ShadeRating:
    """One shading layer of a `Rating`.

    Attributes
    ----------
    name : str
        The layer's name.
    alpha : float
        The share of the sunlight that it absorbs.
    """

    name: str
    alpha: float


@dataclass(frozen=True, repr=False)
class Rating(Noted):
    """The result of `rate`: figures at the centre of the glass. Printing it shows what the command shows.

    Attributes
    ----------
    u_w_m2k : float
        U in W/m²K.
    exact, uniform, isothermal : SolarGain
        The g of each pane model. ``uniform`` is the built-in model.
    prescribed : {"uniform", "isothermal"}
        The pane model that the standard asks for.
    tau, rho_front, rho_back : float
        The solar transmittance, and the solar reflectance seen from outdoors and from the room.
    tau_visible, rho_visible_front, rho_visible_back : float
        The same for visible light.
    panes : tuple of PaneRating
        From outdoors in.
    shades : tuple of ShadeRating
        From outdoors in.
    name, standard : str
        The glazing's name, and the standard that was used.
    angle_deg, tilt_deg : float
        The sun's angle of incidence and the slope of the glazing, in degrees.
    irradiance_w_m2 : float
        The sunlight for which the face temperatures are given, in W/m².
    data_sheet : FittedSheet or None
        What was fitted, if the glazing is a data sheet.
    notes : tuple of Note
        Every assumption, change to the model and warning.
    assumptions : tuple of str
        The same notes as sentences.
    """

    name: str
    standard: str
    angle_deg: float
    tilt_deg: float
    u_w_m2k: float
    tau: float
    rho_front: float
    rho_back: float
    tau_visible: float
    rho_visible_front: float
    rho_visible_back: float
    panes: tuple[PaneRating, ...]
    shades: tuple[ShadeRating, ...]
    exact: SolarGain
    uniform: SolarGain
    isothermal: SolarGain
    prescribed: str
    irradiance_w_m2: float
    data_sheet: FittedSheet | None = None

    def _sheet_lines(self, sheet: FittedSheet) -> Iterator[str]:
        yield from listed("Fitted to the data sheet", sheet.changes)
        rows = ([key, f"{value:g}", f"{sheet.fitted[key]:.3f}"] for key, value in sheet.stated.items())
        yield from table([f"By {sheet.standard}", "stated", "fitted"], *rows)
        ranges = ([str(i), span(x.alpha_range), span(x.beta_range)] for i, x in enumerate(self.panes, start=1))
        yield from table(["Pane", "α could be", "β could be"], *ranges)
        if sheet.narrowed_by:
            yield f"To narrow these ranges, add `{sheet.narrowed_by}` to [stated].\n"

    def _lines(self) -> Iterator[str]:
        yield from self._sheet_lines(self.data_sheet) if self.data_sheet else ()
        ranges = ["" if self.data_sheet else span(x.beta_range) for x in self.panes]
        yield f"{self.name}: {self.standard}, at {self.angle_deg:g}° incidence\n\nU = {self.u_w_m2k:.3f} W/m²K\n"
        yield from table(
            ["", "τ", "ρ front", "ρ back"],
            ["Solar", *(f"{x:.4f}" for x in (self.tau, self.rho_front, self.rho_back))],
            ["Visible", *(f"{x:.4f}" for x in (self.tau_visible, self.rho_visible_front, self.rho_visible_back))],
        )
        gains = {"exact": self.exact, "built-in": self.uniform, "isothermal": self.isothermal}
        prescribed = self.prescribed.replace("uniform", "built-in")
        yield from table(
            ["Pane model", "g", "q_i", ""],
            *(
                [model, f"{x.g:.4f}", f"{x.q_i:.4f}", "prescribed by the standard" if model == prescribed else ""]
                for model, x in gains.items()
            ),
        )
        yield from table(
            ["Layer", "α", "β", "α back", "β back", "β could be" if any(ranges) else ""],
            *(
                [x.name, *(f"{v:.4f}" for v in (x.alpha, x.beta, x.alpha_back, x.beta_back)), spread]
                for x, spread in zip(self.panes, ranges, strict=True)
            ),
            *([x.name, f"{x.alpha:.4f}", "", "", "", ""] for x in self.shades),
        )
        yield "τ is the transmittance, ρ the reflectance, and q_i the absorbed sunlight that reaches the room."
        yield "α is the absorptance, and β is the part that acts on the outer face. The built-in model uses α/2.\n"
        yield from remarks(note for note in self.notes if not (self.data_sheet and note.code in _TOLD_BY_THE_FIT))
