"""Effective properties of shading layers: a fabric, a wire screen and a slatted blind."""

from typing import NamedTuple

import numpy as np

from ..glazing.shades import Blind, Fabric, Screen, Shade, Sheet
from ..glazing.spectra import Array

# The share of the light scattered by a matt cylinder that goes on forward: 1/2 - π/8.
_WIRE_FORWARD_SHARE = 0.5 - np.pi / 8
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)


class Scatter(NamedTuple):
    """What a shading layer does with a beam on its front."""

    direct: Array
    transmitted: Array
    reflected: Array


def _screen_openness(screen: Screen, cos_incidence: Array) -> Array:
    """The beam's share that misses both sets of wires, averaged over its direction around the normal."""
    turn = (_NODES[:, None] + 1) * np.pi / 4
    tan_squared = 1 / np.maximum(cos_incidence, 1e-6) ** 2 - 1
    ratio = screen.thickness_m / screen.spacing_m
    one, other = (np.maximum(1 - ratio * np.sqrt(1 + tan_squared * f(turn) ** 2), 0) for f in (np.sin, np.cos))
    return _WEIGHTS @ (one * other) / 2


def _screen_scatter(screen: Screen, wire: Sheet, cos_incidence: Array) -> Scatter:
    direct = _screen_openness(screen, cos_incidence)
    scattered = (1 - direct) * wire.r_front
    return Scatter(direct, scattered * _WIRE_FORWARD_SHARE, scattered * (1 - _WIRE_FORWARD_SHARE))


def _slat_cell(blind: Blind, slat: Sheet, split: float) -> tuple[Array, Array]:
    """View factors in the cell between two slats, and the matrix from irradiance to radiosity.

    The six surfaces: front and back opening; the lower slat's front, then the upper slat's back, each
    cut at `split` of the width from the outer edge. View factors are by Hottel's crossed strings.
    """
    angle = np.radians(np.clip(blind.slat_angle_deg, 0.1, 179.9))
    along = blind.width_m * complex(np.sin(angle), np.cos(angle))
    cut, up = float(np.clip(split, 1e-6, 1 - 1e-6)) * along, 1j * blind.spacing_m
    start = np.array([up, along, 0, cut, up + cut, up + along])  # anticlockwise around the cell
    end = np.array([0, up + along, cut, along, up, up + cut])
    crossed = abs(start[:, None] - start) + abs(end[:, None] - end)
    uncrossed = abs(start[:, None] - end) + abs(end[:, None] - start)
    exchange = np.maximum(crossed - uncrossed, 0) / 2 / blind.spacing_m
    response = np.diag([0, 0, slat.r_front, slat.r_front, slat.r_back, slat.r_back])
    response[[2, 3, 4, 5], [4, 5, 2, 3]] = slat.t
    return exchange, response / (abs(end - start) / blind.spacing_m)


def _leaving_cell(exchange: Array, response: Array, arriving: Array) -> tuple[float, float]:
    """Flux out of the front and the back opening, from the flux that first arrives on each surface."""
    total = np.linalg.solve(np.eye(6) - exchange @ response, arriving)
    return float(total[0]), float(total[1])


def _edge_share(blind: Blind, profile_angle: Array) -> Array:
    """The share of a beam that meets the slats' edges."""
    angle = np.radians(blind.slat_angle_deg)
    pitch = blind.spacing_m + blind.thickness_m / max(np.sin(angle), 1e-3)
    seen = np.maximum(np.sin(angle - profile_angle), 0)
    return np.minimum(blind.thickness_m * seen / (pitch * np.maximum(np.cos(profile_angle), 1e-6)), 1)


def _blind_scatter(blind: Blind, slat: Sheet, profile_angle: float) -> tuple[float, float, float]:
    facing = np.cos(np.radians(blind.slat_angle_deg) - profile_angle)
    shadow = blind.width_m * abs(facing) / (blind.spacing_m * max(np.cos(profile_angle), 1e-6))
    caught = min(shadow, 1.0)
    lit = 1 / max(shadow, 1.0)
    arriving = np.zeros(6)
    first = 2 if facing > 0 else 4
    arriving[first] = caught
    reflected, transmitted = _leaving_cell(*_slat_cell(blind, slat, lit), arriving)
    edge = float(_edge_share(blind, np.array(profile_angle)))
    return (1 - caught) * (1 - edge), transmitted * (1 - edge), reflected * (1 - edge) + edge * slat.r_front


def beam_scatter(shade: Shade, material: Sheet, cos_incidence: Array, profile_angle: Array) -> Scatter:
    """Beam-beam and beam-diffuse properties of the layer's front. A blind needs only the profile angle."""
    if isinstance(shade, Screen):
        return _screen_scatter(shade, material, cos_incidence)
    if isinstance(shade, Blind):
        return Scatter(*np.array([_blind_scatter(shade, material, angle) for angle in profile_angle]).T)
    return Scatter(*(np.full(cos_incidence.size, x) for x in (0.0, material.t, material.r_front)))


def diffuse_sheet(shade: Shade, material: Sheet) -> Sheet:
    """Diffuse-diffuse properties of the layer, in the waveband of `material`."""
    if isinstance(shade, Fabric):
        return material
    if isinstance(shade, Screen):
        cosine = (_NODES + 1) / 2
        direct, transmitted, reflected = np.array(_screen_scatter(shade, material, cosine)) @ (_WEIGHTS * cosine)
        values = [direct + transmitted, reflected, reflected]
    else:
        exchange, response = _slat_cell(shade, material, 1.0)
        r_front, t = _leaving_cell(exchange, response, exchange[:, 0])
        _, r_back = _leaving_cell(exchange, response, exchange[:, 1])
        profile = _NODES * np.pi / 2
        weights = _WEIGHTS * np.cos(profile)
        edge = weights @ _edge_share(shade, profile) / weights.sum()
        values = [t * (1 - edge), *(r * (1 - edge) + edge * material.r_front for r in (r_front, r_back))]
    return Sheet(*(max(float(value), 0.0) * (1 - 1e-9) for value in values))


def infrared_sheet(shade: Shade) -> Sheet:
    """The layer's long-wave properties. A screen counts by its head-on open area.

    EnergyPlus does so only for the emissivity of its back. For the rest it takes the screen's diffuse *solar* values.
    """
    if isinstance(shade, Screen):
        openness = air_permeability(shade)
        reflectance = (1 - openness) * shade.infrared.r_front
        if not shade.is_energyplus:
            return Sheet(openness, reflectance, reflectance)
        solar = diffuse_sheet(shade, shade.solar)
        return Sheet(solar.t, solar.r_front, max(openness + reflectance - solar.t, 0) * (1 - 1e-9))
    return diffuse_sheet(shade, shade.infrared)


def air_permeability(shade: Shade) -> float:
    """The share of the layer's area that is open to air."""
    if isinstance(shade, Fabric):
        return shade.permeability
    if isinstance(shade, Screen):
        return (1 - shade.thickness_m / shade.spacing_m) ** 2
    angle = np.radians(shade.slat_angle_deg)
    between = np.sin(angle) - shade.thickness_m / shade.spacing_m
    head_on = 1 - (shade.width_m * abs(np.cos(angle)) + shade.thickness_m * np.sin(angle)) / shade.spacing_m
    return float(np.clip(max(between, head_on), 0, 1))
