"""The inputs and outputs of one window. Their order is that of the FMU's value references."""

from typing import NamedTuple


class Variable(NamedTuple):
    name: str
    unit: str
    description: str
    start: float = 0.0


INPUTS = (
    Variable("outdoor_air_temperature", "K", "Outdoor air temperature", 293.15),
    Variable("indoor_air_temperature", "K", "Indoor air temperature", 293.15),
    Variable("outdoor_radiant_temperature", "K", "Radiant temperature of sky and ground together", 293.15),
    Variable("indoor_radiant_temperature", "K", "Radiant temperature of the room", 293.15),
    Variable("outdoor_convection_coefficient", "W/(m2.K)", "Convection at the outer face", 20.0),
    Variable("indoor_convection_coefficient", "W/(m2.K)", "Convection at the inner face", 3.0),
    Variable("incidence_angle", "rad", "Angle between the sun and the window's outward normal"),
    Variable("beam_irradiance", "W/m2", "Beam solar irradiance on the window's plane"),
    Variable("diffuse_irradiance", "W/m2", "Diffuse solar irradiance on the window's plane"),
    Variable("indoor_irradiance", "W/m2", "Diffuse short-wave irradiance from the room"),
    Variable("sky_excess_irradiance", "W/m2", "Diffuse irradiance from the sky less that from the ground, for slats"),
    Variable("inner_glass_heat_gain", "W/m2", "Any other heat put on the inner face of the innermost pane"),
    Variable("profile_angle", "rad", "Height of the sun in the plane across a blind's slats"),
    Variable("shade_absorption_factor", "1", "Multiplies the light absorbed by shading layers", 1.0),
    Variable("shade_state", "1", "0: shades drawn back; 1: in place. Fractions blend switchable glass"),
    Variable("slat_angle", "rad", "Between the outward normal and a slat's normal; pi/2 is open"),
    Variable("sky_share", "1", "Share of the outdoor long-wave that does not follow the temperature offset"),
)

OUTPUTS = (
    Variable("outer_heat_flux", "W/m2", "Convection and long-wave from outdoors, positive inward"),
    Variable("inner_heat_flux", "W/m2", "Convection and long-wave into the room, positive inward"),
    Variable("inner_heat_flux_uniform", "W/m2", "The same for massless panes with half their heat on each face"),
    Variable("outer_temperature", "K", "Outer face of the outermost layer"),
    Variable("inner_temperature", "K", "Inner face of the innermost layer"),
    Variable("transmitted_solar", "W/m2", "Sunlight that reaches the room"),
    Variable("outdoor_temperature_offset", "K", "Shift that gives a half-split window this inner heat flux"),
    Variable("inner_glass_temperature", "K", "Inner face of the innermost pane"),
    Variable("stored_heat", "J/m2", "Heat in the panes, from 273.15 K"),
    Variable("mean_outer_heat_flux", "W/m2", "Mean of outer_heat_flux over the last step"),
    Variable("mean_inner_heat_flux", "W/m2", "Mean of inner_heat_flux over the last step"),
    # What a co-simulation reads at each step.
    Variable("mean_outdoor_temperature_offset", "K", "Shift that gives a half-split window the mean inner flux"),
    Variable("shifted_outer_temperature", "K", "Outer face of the half-split window under that shift"),
    Variable("mean_outer_temperature", "K", "Mean of outer_temperature over the last step"),
    Variable("mean_inner_temperature", "K", "Mean of inner_temperature over the last step"),
    Variable("mean_radiating_temperature", "K", "Mean temperature of the window as the room sees it"),
    Variable("pane_absorbed_solar", "W/m2", "Light from outdoors absorbed by the panes"),
    Variable("shade_absorbed_solar", "W/m2", "Light from outdoors absorbed by shading layers, before the factor"),
    Variable("pane_indoor_absorptance", "1", "Share of the light from the room that the panes absorb"),
    Variable("indoor_emissivity", "1", "Emissivity of the window as the room sees it"),
)

INPUT_ROW = {variable.name: row for row, variable in enumerate(INPUTS)}
ANSWERS = [variable.name for variable in OUTPUTS[-9:]]
