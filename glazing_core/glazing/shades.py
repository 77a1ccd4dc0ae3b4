"""Shading layers. All are grey: the same at every solar wavelength."""

from dataclasses import dataclass

from ..errors import InputError, require_range


@dataclass(frozen=True)
class Openings:
    """Free area around a shading layer, as a share of the cavity's cross-section at that edge."""

    top: float = 0.5
    bottom: float = 0.5
    left: float = 0.5
    right: float = 0.5

    def __post_init__(self) -> None:
        for edge in ("top", "bottom", "left", "right"):
            require_range(f"the {edge} opening", getattr(self, edge), 0, 1)


@dataclass(frozen=True)
class Sheet:
    """A diffusing material in one waveband."""

    t: float
    r_front: float
    r_back: float

    def __post_init__(self) -> None:
        if not (min(self.t, self.r_front, self.r_back) >= 0 and self.t + max(self.r_front, self.r_back) <= 1):
            raise InputError(
                "a shading material's transmittance and reflectance (or emissivity) must not be negative, "
                "or add up to more than 1."
            )


@dataclass(frozen=True, kw_only=True)
class _Layer:
    name: str
    solar: Sheet
    visible: Sheet
    infrared: Sheet
    thickness_m: float
    conductivity_w_mk: float
    openings: Openings = Openings()

    def __post_init__(self) -> None:
        require_range("the thickness", self.thickness_m * 1e3, 1e-3, 500, " mm")
        require_range("the conductivity", self.conductivity_w_mk, 1e-3, 1e4, " W/mK")

    @property
    def resistance_m2k_w(self) -> float:
        return self.thickness_m / self.conductivity_w_mk


@dataclass(frozen=True, kw_only=True)
class Fabric(_Layer):
    """A roller shade that diffuses all the light it passes."""

    permeability: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        require_range("the permeability", self.permeability, 0, 1)


@dataclass(frozen=True, kw_only=True)
class Screen(_Layer):
    """A square mesh of round wires. The sheets describe the wire, and `thickness_m` is its diameter."""

    spacing_m: float
    is_energyplus: bool = False  # whose long-wave properties are not a real screen's; see `infrared_sheet`

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.spacing_m > self.thickness_m:
            raise InputError("a screen's wire spacing must be larger than its wire diameter.")


@dataclass(frozen=True, kw_only=True)
class Blind(_Layer):
    """Flat slats. The sheets and `thickness_m` describe one slat.

    The slat angle is EnergyPlus's: between the window's outward normal and the normal of the slat's
    front. 90° is fully open, and at 45° the outer edge is the lower one.
    """

    width_m: float
    spacing_m: float
    slat_angle_deg: float
    is_horizontal: bool = True
    is_movable: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        require_range("the slat width", self.width_m * 1e3, 0.1, 1000, " mm")
        require_range("the slat spacing", self.spacing_m * 1e3, 0.1, 1000, " mm")
        require_range("the slat angle", self.slat_angle_deg, 0, 180, "°")


Shade = Fabric | Screen | Blind
