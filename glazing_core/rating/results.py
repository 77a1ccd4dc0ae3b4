"""What a rating returns."""

from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from ..glazing.spectra import Array


class ThermalRating(NamedTuple):
    u_w_m2k: float
    q_i: Array  # [exact, uniform or isothermal; angle]
    face_c: Array  # [the same; angle; face]
    irradiance_w_m2: float


@dataclass(frozen=True)
class SolarGain:
    """The solar heat gain by one pane model. The faces of every layer are listed from outdoors in."""

    g: float
    q_i: float
    face_temperatures_c: tuple[float, ...]


@dataclass(frozen=True)
class PaneRating:
    """α and β for light from outdoors, and from the room. `beta_range` spans the structures that fit the data."""

    name: str
    alpha: float
    beta: float
    alpha_back: float
    beta_back: float
    beta_range: tuple[float, float] | None
    basis: str


@dataclass(frozen=True)
class ShadeRating:
    name: str
    alpha: float


@dataclass(frozen=True)
class Rating:
    """Centre-of-glass figures. `prescribed` names the pane model that the standard asks for."""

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
    assumptions: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """What `glazing rate --json` prints."""
        return asdict(self)
