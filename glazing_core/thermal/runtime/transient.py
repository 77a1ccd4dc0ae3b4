"""Time integration of panes that store heat.

Over a step the network is linearised about its mean state, C·y' = r - J·y, and solved by the matrix
exponential. That is taken as a polynomial in M = (C + γ·h·J)⁻¹·C, which needs one inverse, holds for any
step, and allows nodes without capacity. The polynomials for the end state and for the mean are tied
so that the heat stored equals the heat that came in, to rounding.
"""

import math

import numpy as np

from .network import MAX_ITERATIONS, ConvergenceError, Network, relax
from .tables import INNER_GLASS, OUTDOORS, Array

GAMMA, _TERMS = 0.16, 6
_LONGEST_STEP_S = 900.0  # so that one linearisation covers a small swing
_MOST_SUBSTEPS = 48


def _coefficients() -> Array:
    """[term, end or mean]: (1 - e⁻ᶻ)/z and (e⁻ᶻ - 1 + z)/z², each as μ·polynomial(μ), μ = 1/(1 + γz)."""
    mu = np.linspace(0.005, 0.995, 199)
    z = (1 / mu - 1) / GAMMA
    wanted = (np.expm1(-z) + z) / z**2 / mu
    # The first two terms make a long step end exactly in the steady state.
    fixed = [GAMMA, GAMMA - GAMMA**2]
    weight = (1 - mu) ** 2 / mu + 0.02 / GAMMA
    basis = mu[:, None] ** np.arange(2, _TERMS) * weight[:, None]
    fitted = np.linalg.lstsq(basis, (wanted - fixed[0] - fixed[1] * mu) * weight, rcond=None)[0]
    mean = np.concatenate([fixed, fitted])
    return np.column_stack([(mean - np.append(mean[1:], 0)) / GAMMA, mean])


COEFFICIENTS = _coefficients()


def _response(capacity: Array, slope: Array, gain: Array, step_s: float) -> Array:
    """[window, node, end or mean]: the change over a step."""
    inverse = np.linalg.inv(capacity + slope * (GAMMA * step_s))
    decay = inverse @ capacity
    terms = [inverse @ gain]
    for _ in range(_TERMS - 1):
        terms.append(decay @ terms[-1])
    return np.concatenate(terms, axis=2) @ (COEFFICIENTS * step_s)


def substeps(step_s: float) -> int:
    return min(math.ceil(step_s / _LONGEST_STEP_S - 1e-9), _MOST_SUBSTEPS) or 1


class Step:
    """One step from `start`, [copy, window, node]. The twin stores no heat and follows the step's mean."""

    def __init__(self, network: Network, start: Array, sources: Array, step_s: float, tolerance_k: float) -> None:
        count = substeps(step_s)
        self._parts: list[tuple[Array, Array, Array]] = []
        self.end = start
        means = []
        for _ in range(count):
            means.append(self._substep(network, sources, step_s / count, tolerance_k))
        self.mean = means[0]
        if count > 1:
            self.mean = np.mean(means, axis=0)
            self.mean[1] = network.settle(self.mean, sources, tolerance_k, self.mean[0, :, INNER_GLASS])[1]

    def _substep(self, network: Network, sources: Array, step_s: float, tolerance_k: float) -> Array:
        capacity = network.circuit.capacity
        start = self.end[0, :, :OUTDOORS]
        about = self.end
        for iteration in range(MAX_ITERATIONS):
            gain, slope = network.linearise(about, sources)
            own_slope, own_gain = slope[0, :, :OUTDOORS, :OUTDOORS], gain[0, :, :OUTDOORS, None]
            if iteration:
                own_gain = own_gain - own_slope @ (start - about[0, :, :OUTDOORS])[..., None]
            change = _response(capacity, own_slope, own_gain, step_s)
            mean = about.copy()
            mean[0, :, :OUTDOORS] = start + change[..., 1]
            twin_step = network.newton_step(gain, slope, slice(1, 2))[0]
            mean[1, :, : network.faces] += twin_step[..., 0]
            network.shift_twin(mean[1], twin_step[..., 1], mean[0, :, INNER_GLASS])
            improved, converged = relax(about, mean, tolerance_k, iteration)
            if converged:
                self._parts.append((gain[0], slope[0], mean[0] - about[0]))
                self.end = mean.copy()
                self.end[0, :, :OUTDOORS] = start + change[..., 0]
                return mean
            about = improved
        raise ConvergenceError

    def mean_gain(self) -> Array:
        """[window, node]: the mean net heat into each node, the two air nodes included."""
        parts = [gain - (slope @ moved[..., None])[..., 0] for gain, slope, moved in self._parts]
        return np.mean(parts, axis=0)
