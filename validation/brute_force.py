"""Slow, plain methods that share no code with the package: ray bouncing with slices, and finite differences."""

import numpy as np
from scipy.integrate import solve_ivp

SIGMA = 5.670374419e-8


def _bare(n1, n2, sine, polarisation):
    """Fresnel's sine and tangent laws."""
    one, two = np.arcsin(sine / n1), np.arcsin(sine / n2)
    law = np.sin if polarisation == "s" else np.tan
    return (law(one - two) / law(one + two)) ** 2


def _interface(n1, n2, coating, sine, polarisation):
    bare = _bare(n1, n2, sine, polarisation)
    if coating is None:
        return 1 - bare, bare, bare
    scale = (1 - bare) / (1 - _bare(n1, n2, 1e-6, polarisation))
    scale = np.minimum(scale, 1 / (1 - np.minimum(coating.r_front, coating.r_back)))
    return coating.t * scale, 1 - (1 - coating.r_front) * scale, 1 - (1 - coating.r_back) * scale


def trace(panes, angle_deg, weights, slices=400):
    """τ, ρ, and for each pane the (position in thermal resistance, heat) of every slice and coating."""
    sine = max(np.sin(np.radians(angle_deg)), 1e-6)
    air = np.ones_like(weights)
    media, faces = [None], []  # a medium is (pane number, ply) or None for air; a face lies after each
    for number, pane in enumerate(panes):
        media += [*((number, ply) for ply in pane.plies), None]
        faces += [(number, coating) for coating in pane.coatings]
    index = [air if medium is None else medium[1].index for medium in media]
    depth = [
        0 * air if m is None else m[1].absorption_per_m * m[1].thickness_m / np.sqrt(1 - (sine / n) ** 2)
        for m, n in zip(media, index, strict=True)
    ]
    tau = rho = 0.0
    heat = [[] for _ in panes]
    for polarisation in "sp":
        optics = [_interface(index[i], index[i + 1], faces[i][1], sine, polarisation) for i in range(len(faces))]
        forward, backward = np.zeros((2, len(media), air.size))  # as they enter each medium
        forward[0] = 1
        for _ in range(3000):
            before = forward.sum() + backward.sum()
            for i, (t, r_front, r_back) in enumerate(optics):
                left, right = forward[i] * np.exp(-depth[i]), backward[i + 1] * np.exp(-depth[i + 1])
                forward[i + 1], backward[i] = t * left + r_back * right, t * right + r_front * left
            if abs(forward.sum() + backward.sum() - before) < 1e-9:
                break
        tau, rho = tau + forward[-1] @ weights / 2, rho + backward[0] @ weights / 2
        position = 0.0
        for i, (t, r_front, r_back) in enumerate(optics):
            position = 0.0 if media[i] is None else position
            left, right = forward[i] * np.exp(-depth[i]), backward[i + 1] * np.exp(-depth[i + 1])
            heat[faces[i][0]].append((position, (left * (1 - t - r_front) + right * (1 - t - r_back)) @ weights / 2))
            if media[i + 1] is not None:
                number, ply = media[i + 1]
                edges = np.linspace(0, 1, slices + 1)[:, None]
                net = (
                    forward[i + 1] * np.exp(-depth[i + 1] * edges)
                    - backward[i + 1] * np.exp(-depth[i + 1] * (1 - edges))
                ) @ weights
                resistance = ply.thickness_m / ply.conductivity_w_mk
                heat[number] += zip(
                    position + resistance * (np.arange(slices) + 0.5) / slices, -np.diff(net) / 2, strict=True
                )
                position += resistance
    return tau, rho, [np.array(parts).T for parts in heat]


def alpha_and_beta(pane, heat):
    position, absorbed = heat
    return absorbed.sum(), absorbed @ (1 - position / sum(p.thickness_m / p.conductivity_w_mk for p in pane.plies))


def _vertical_air_gap(hot, cold, width):
    """ISO 15099's flux across a tall, vertical air gap."""
    mean = (hot + cold) / 2
    k, mu, cp = 2.873e-3 + 7.76e-5 * mean, 3.723e-6 + 4.94e-8 * mean, 1002.737 + 1.2324e-2 * mean
    rayleigh = (101325 * 28.97 / 8314.462 / mean) ** 2 * width**3 * 9.807 * cp * abs(hot - cold) / (mu * k * mean)
    assert rayleigh < 1e4
    return (1 + 1.7596678e-10 * rayleigh**2.2984755) * k / width * (hot - cold)


class FiniteDifferences:
    """Panes with air gaps on a fine grid, between fixed surroundings that radiate at the air temperature."""

    def __init__(self, panes, gap_m, weights, cells=24):
        self.panes, self.gap_m = panes, gap_m
        self.capacity, self.conductance, self.source, self.faces = [], [], [], []
        for pane, (position, absorbed) in zip(panes, trace(panes, 0, weights)[2], strict=True):
            steps = np.repeat([p.thickness_m / p.conductivity_w_mk / cells for p in pane.plies], cells)
            stored = np.repeat(
                [p.thickness_m * p.density_kg_m3 * p.specific_heat_j_kgk / cells for p in pane.plies], cells
            )
            nodes = np.concatenate([[0], np.cumsum(steps)])
            self.faces.append((len(self.capacity), len(self.capacity) + steps.size))
            self.capacity += list(np.convolve(stored, [0.5, 0.5]))
            self.conductance += [*(1 / steps), 0]
            self.source += [absorbed @ np.interp(position, nodes, hat) for hat in np.eye(nodes.size)]
        self.capacity, self.conductance, self.source = map(
            np.array, (self.capacity, self.conductance[:-1], self.source)
        )

    def inner_flux(self, t, indoor_k=297.15):
        return 3 * (t[-1] - indoor_k) + self.panes[-1].emissivity_back * SIGMA * (t[-1] ** 4 - indoor_k**4)

    def _rate(self, t, sun, outdoor_k):
        flow = self.conductance * -np.diff(t)
        for i in range(len(self.panes) - 1):
            left, a, b = self.faces[i][1], self.panes[i].emissivity_back, self.panes[i + 1].emissivity_front
            radiation = SIGMA * (t[left] ** 4 - t[left + 1] ** 4) / (1 / a + 1 / b - 1)
            flow[left] = radiation + _vertical_air_gap(t[left], t[left + 1], self.gap_m)
        outer = 15 * (outdoor_k - t[0]) + self.panes[0].emissivity_front * SIGMA * (outdoor_k**4 - t[0] ** 4)
        return (sun * self.source - np.diff([outer, *flow, self.inner_flux(t)])) / self.capacity

    def run(self, start, times, sun, outdoor_k=lambda _: 305.15):
        """[node, time], from the steady state without sun if `start` is None."""
        if start is None:
            start = self.run(np.full(self.capacity.size, 300.0), [1e6], lambda _: 0)[:, 0]
        return solve_ivp(
            lambda time, t: self._rate(t, sun(time), outdoor_k(time)),
            (0, times[-1]),
            start,
            "BDF",
            times,
            rtol=1e-8,
            atol=1e-6,
        ).y
