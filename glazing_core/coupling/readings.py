"""What EnergyPlus can tell at the start of a timestep: this step's weather, and the last step's windows."""

from typing import NamedTuple

from ..glazing.spectra import Array


class Weather(NamedTuple):
    dry_bulb_c: float
    wet_bulb_c: float
    sky_c: float
    wind_m_s: float
    wind_from_deg: float
    beam_w_m2: float
    diffuse_w_m2: float
    from_ground_w_m2: float
    altitude_deg: float
    azimuth_deg: float
    rain: float


WEATHER = (
    "Site Outdoor Air Drybulb Temperature",
    "Site Outdoor Air Wetbulb Temperature",
    "Site Sky Temperature",
    "Site Wind Speed",
    "Site Wind Direction",
    "Site Direct Solar Radiation Rate per Area",
    "Site Diffuse Solar Radiation Rate per Area",
    "Site Ground Reflected Solar Radiation Rate per Area",
    "Site Solar Altitude Angle",
    "Site Solar Azimuth Angle",
    "Site Rain Status",
)


class Reported(NamedTuple):
    """Of each window, at the end of the last step. The room's values are those that the next step uses."""

    cos_incidence: Array
    sunlit: Array
    sky_diffuse_w_m2: Array
    ground_diffuse_w_m2: Array
    solar_absorbed_w: Array
    light_absorbed_w: Array
    outer_c: Array
    inner_c: Array
    inner_convection_w_m2k: Array
    net_longwave_w_m2: Array
    gains_longwave_w_m2: Array
    room_air_c: Array


LIGHT_ABSORBED = "Surface Window Total Glazing Layers Absorbed Shortwave Radiation Rate"
REPORTED = (
    "Surface Outside Face Beam Solar Incident Angle Cosine Value",
    "Surface Outside Face Sunlit Fraction",
    "Surface Outside Face Incident Sky Diffuse Solar Radiation Rate per Area",
    "Surface Outside Face Incident Ground Diffuse Solar Radiation Rate per Area",
    "Surface Window Total Glazing Layers Absorbed Solar Radiation Rate",
    LIGHT_ABSORBED,
    "Surface Outside Face Temperature",
    "Surface Inside Face Temperature",
    "Surface Inside Face Convection Heat Transfer Coefficient",
    "Surface Inside Face Net Surface Thermal Radiation Heat Gain Rate per Area",
    "Surface Inside Face Internal Gains Radiation Heat Gain Rate per Area",
)
OUTER_CONVECTION = "Surface Outside Face Convection Heat Transfer Coefficient"
ROOM_AIR = "Zone Air Temperature"
ADJACENT_AIR = "Surface Inside Face Adjacent Air Temperature"
RADIANT_HEATING = "Surface Inside Face System Radiation Heat Gain Rate per Area"


class Placing(NamedTuple):
    """Of each window; read before the first offset hides its own outdoor temperature."""

    azimuth_deg: Array
    sky_unshaded: Array
    horizon_unshaded: Array
    dry_bulb_c: Array
    wind_m_s: Array


PLACING = (
    "Surface Outside Normal Azimuth Angle",
    "Debug Surface Solar Shading Model DifShdgRatioIsoSky",
    "Debug Surface Solar Shading Model DifShdgRatioHoriz",
    "Surface Outside Face Outdoor Air Drybulb Temperature",
    "Surface Outside Face Outdoor Air Wind Speed",
)
