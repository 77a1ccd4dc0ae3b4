"""The inputs and outputs of one window. Their order is that of the FMU's value references."""

from typing import Annotated, NamedTuple

from .records import Record
from .stack import MOST_INTERLAYERS, MOST_LAYERS


class About(NamedTuple):
    unit: str
    description: str
    start: float = 0.0


class Inputs(Record):
    outdoor_air_temperature: Annotated[float, "K", "Outdoor air temperature", 293.15]
    indoor_air_temperature: Annotated[float, "K", "Indoor air temperature", 293.15]
    outdoor_radiant_temperature: Annotated[float, "K", "Radiant temperature of sky and ground together", 293.15]
    indoor_radiant_temperature: Annotated[float, "K", "Radiant temperature of the room", 293.15]
    outdoor_convection_coefficient: Annotated[float, "W/(m2.K)", "Convection at the outer face", 20.0]
    indoor_convection_coefficient: Annotated[float, "W/(m2.K)", "Convection at the inner face", 3.0]
    incidence_angle: Annotated[float, "rad", "Angle between the sun and the window's outward normal"]
    beam_irradiance: Annotated[float, "W/m2", "Beam solar irradiance on the window's plane"]
    diffuse_irradiance: Annotated[float, "W/m2", "Diffuse solar irradiance on the window's plane"]
    indoor_irradiance: Annotated[float, "W/m2", "Diffuse short-wave irradiance from the room"]
    sky_excess_irradiance: Annotated[float, "W/m2", "Diffuse irradiance from the sky less the ground's, for slats"]
    inner_glass_heat_gain: Annotated[float, "W/m2", "Any other heat put on the inner face of the innermost pane"]
    profile_angle: Annotated[float, "rad", "Height of the sun in the plane across a blind's slats"]
    shade_absorption_factor: Annotated[float, "1", "Multiplies the light absorbed by shading layers", 1.0]
    shade_state: Annotated[float, "1", "0: shades drawn back; 1: in place. Fractions blend switchable glass"]
    slat_angle: Annotated[float, "rad", "Between the outward normal and a slat's normal; pi/2 is open"]
    sky_share: Annotated[float, "1", "Share of the outdoor long-wave that does not follow the temperature offset"]


class Outputs(Record):
    outer_heat_flux: Annotated[float, "W/m2", "Convection and long-wave from outdoors, positive inward"]
    inner_heat_flux: Annotated[float, "W/m2", "Convection and long-wave into the room, positive inward"]
    inner_heat_flux_uniform: Annotated[float, "W/m2", "inner_heat_flux by EnergyPlus's built-in model of the panes"]
    outer_temperature: Annotated[float, "K", "Outer face of the outermost layer"]
    inner_temperature: Annotated[float, "K", "Inner face of the innermost layer"]
    transmitted_solar: Annotated[float, "W/m2", "Sunlight that reaches the room"]
    outdoor_temperature_offset: Annotated[float, "K", "Added outdoors, it gives the built-in model this inner flux"]
    inner_glass_temperature: Annotated[float, "K", "Inner face of the innermost pane"]
    stored_heat: Annotated[float, "J/m2", "Heat in the panes, from 273.15 K"]
    mean_outer_heat_flux: Annotated[float, "W/m2", "Mean of outer_heat_flux over the last step"]
    mean_inner_heat_flux: Annotated[float, "W/m2", "Mean of inner_heat_flux over the last step"]
    mean_outdoor_temperature_offset: Annotated[float, "K", "The same offset, for mean_inner_heat_flux"]
    shifted_outer_temperature: Annotated[float, "K", "Outer face in the built-in model, with the mean offset"]
    mean_outer_temperature: Annotated[float, "K", "Mean of outer_temperature over the last step"]
    mean_inner_temperature: Annotated[float, "K", "Mean of inner_temperature over the last step"]
    mean_radiating_temperature: Annotated[float, "K", "Mean temperature of the window as the room sees it"]
    pane_absorbed_solar: Annotated[float, "W/m2", "Light from outdoors absorbed by the panes"]
    shade_absorbed_solar: Annotated[float, "W/m2", "Light from outdoors absorbed by shading layers, before the factor"]
    pane_indoor_absorptance: Annotated[float, "1", "Share of the light from the room that the panes absorb"]
    indoor_emissivity: Annotated[float, "1", "Emissivity of the window as the room sees it"]
    outdoor_emissivity: Annotated[float, "1", "Emissivity of the window as seen from outdoors"]
    inner_temperature_per_offset: Annotated[float, "1", "Rise of the innermost glass face per kelvin of offset"]
    mean_hottest_temperature: Annotated[float, "K", "Warmest point in any pane, over the last step"]
    hottest_pane: Annotated[float, "1", "Which pane holds that point, counted from 1 outdoors"]


class Temperatures(Record):
    """All through a window at the end of a step, in kelvin, from outdoors in. Shading layers have no faces here."""

    faces: Annotated[list[float], 2 * MOST_LAYERS]
    interlayers: Annotated[list[float], MOST_INTERLAYERS]
    cavities: Annotated[list[float], MOST_LAYERS - 1]  # the gas between each two panes
    shades: Annotated[list[float], MOST_LAYERS // 2]
    pane_means: Annotated[list[float], MOST_LAYERS]
    pane_peaks: Annotated[list[float], MOST_LAYERS]


FIRST_TEMPERATURE = 2**29  # the value reference of the first number in `Temperatures`; it leaves room for more outputs
INPUTS: dict[str, About] = {name: About(*hint.__metadata__) for name, hint in Inputs.hints.items()}
OUTPUTS: dict[str, About] = {name: About(*hint.__metadata__) for name, hint in Outputs.hints.items()}
