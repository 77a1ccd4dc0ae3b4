"""The heat balance of many windows at once, by Newton's method.

Every array of temperatures is [copy, window, node]. Copy 0 is the window itself. Copy 1 is its
half-split twin, whose outdoor air is shifted until its innermost glass face is as warm as the window's.
"""

from collections.abc import Callable

import numpy as np

from . import cavity
from .tables import INNER_GLASS, OUTDOORS, Array, Circuit

# The twin's outdoor air stays where the gas properties and EnergyPlus's solver hold.
COLDEST_TWIN_AIR_K, HOTTEST_TWIN_AIR_K = 120.0, 520.0
MAX_ITERATIONS = 200
_LARGEST_CHANGE_K = 80.0


class ConvergenceError(ArithmeticError):
    def __init__(self) -> None:
        super().__init__("the heat balance did not converge; check the inputs for NaN and their units.")


class Network:
    def __init__(self, circuit: Circuit, nusselt: Array, faces: int, air_share: Array) -> None:
        """`air_share` is the share of the outdoor long-wave that follows the air temperature."""
        self.circuit = circuit
        self.faces = faces
        windows, links, _ = circuit.links.shape
        self._gaps = slice(2, 2 + circuit.gap_means.shape[1])
        self._has_gaps = circuit.gap_means.size > 0
        self._gap_parameters = tuple(np.ascontiguousarray(np.moveaxis(circuit.gaps, 1, 0)))
        self._cavities = np.moveaxis(circuit.cavities, 1, 0)
        self._rayleigh, self._nusselt = nusselt[0], nusselt[1] + 1j * nusselt[2]
        radiation = circuit.radiation.copy()
        radiation[:, :, OUTDOORS] -= circuit.longwave[:, 0] * air_share[:, None]
        self._radiation_slope = 4 * radiation
        self._spread = np.ascontiguousarray(circuit.links.swapaxes(1, 2))
        self._losses = np.concatenate([circuit.conduction, radiation, self._spread], axis=2)
        self._probes = np.concatenate([circuit.links, circuit.gap_means], axis=1)
        self._links = links
        # Each link's conductance is the real part, and the slope of its heat flow the imaginary part.
        self._conductance = np.zeros((2, windows, links), complex)
        self._loads = np.empty((2, windows, faces, 2))

    def set_films(self, coefficients: Array) -> None:
        """Convection coefficients, [window, outdoors or indoors]."""
        self._conductance[..., :2] = coefficients * (1 + 1j) + 1e-9j

    def linearise(self, temperatures: Array, sources: Array) -> tuple[Array, Array]:
        """The net heat into each node, and how fast it falls with each node's temperature."""
        probed = (self._probes @ temperatures[..., None])[..., 0]
        drop, conductance = probed[..., : self._links], self._conductance[: len(temperatures)]
        if self._has_gaps:
            self._convect(drop, probed[..., self._links :], conductance)
        cubes = temperatures * temperatures * temperatures
        drivers = np.concatenate([temperatures, cubes * temperatures, conductance.real * drop], axis=2)
        gain = sources - (self._losses @ drivers[..., None])[..., 0]
        slope = (self._spread * conductance.imag[..., None, :]) @ self.circuit.links
        slope += self._radiation_slope * cubes[..., None, :]
        slope += self.circuit.conduction
        return gain, slope

    def _convect(self, drop: Array, mean: Array, conductance: Array) -> None:
        at_zero, per_kelvin, factor, exponent, table_offset = self._gap_parameters
        rayleigh = drop[..., self._gaps] * factor * mean**exponent
        nusselt = np.interp(rayleigh + table_offset, self._rayleigh, self._nusselt)
        gaps = (at_zero + per_kelvin * mean) * nusselt
        if self._cavities.size:
            beside = self.circuit.cavity_gaps.swapaxes(0, 1)[:, None]
            still = (beside @ gaps.real[..., None])[..., 0]
            cavity_drop = drop[..., self._gaps.stop :]
            temperature = np.maximum((beside[0] @ mean[..., None])[..., 0] - cavity_drop / 2, 50)
            speed, carried = cavity.flow(self._cavities, still, temperature, cavity_drop)
            gaps += (speed[..., None, :] @ beside.sum(axis=0))[..., 0, :] * (2 + 2j)
            conductance[..., self._gaps.stop :] = carried * (1 + 1.4j)
        conductance[..., self._gaps] = gaps

    def newton_step(self, gain: Array, slope: Array, copies: slice) -> Array:
        """For each face, its change at a fixed outdoor temperature, and its fall per kelvin of that."""
        faces, loads = self.faces, self._loads[copies]
        loads[..., 0] = gain[copies, :, :faces]
        loads[..., 1] = slope[copies, :, :faces, OUTDOORS]
        return np.linalg.solve(slope[copies, :, :faces, :faces], loads)

    def shift_twin(self, twin: Array, fall: Array, target: Array) -> None:
        """Move the twin's outdoor air, and its faces with it, so that its inner glass meets the target."""
        air = twin[:, OUTDOORS]
        wanted = air + (twin[:, INNER_GLASS] - target) / fall[:, INNER_GLASS]
        shift = np.minimum(np.maximum(wanted, COLDEST_TWIN_AIR_K), HOTTEST_TWIN_AIR_K) - air
        twin[:, : self.faces] -= fall * shift[:, None]
        air += shift

    def settle(
        self,
        guess: Array,
        sources: Array,
        tolerance_k: float,
        target: Array | None = None,
        before_each: Callable[[Array], None] | None = None,
    ) -> Array:
        """The steady state. The twin, if there is one, aims at `target` or else at copy 0."""
        temperatures, copies = guess, slice(len(guess))
        for iteration in range(MAX_ITERATIONS):
            if before_each:
                before_each(temperatures)
            step = self.newton_step(*self.linearise(temperatures, sources), copies)
            improved = temperatures.copy()
            improved[..., : self.faces] += step[..., 0]
            if len(guess) == 2:
                aim = improved[0, :, INNER_GLASS] if target is None else target
                self.shift_twin(improved[1], step[1, ..., 1], aim)
            temperatures, converged = relax(temperatures, improved, tolerance_k, iteration)
            if converged:
                return temperatures
        raise ConvergenceError


def relax(before: Array, after: Array, tolerance_k: float, iteration: int) -> tuple[Array, bool]:
    """Accept an iterate, or part of it if it leaps or if a kink in the Nusselt number makes it cycle."""
    change = after - before
    largest = abs(change).max()
    if largest <= tolerance_k:
        return after, True
    if not np.isfinite(largest):
        raise ConvergenceError
    share = min(_LARGEST_CHANGE_K / largest, 1.0 if iteration < 15 else 0.5)
    return before + share * change, False
