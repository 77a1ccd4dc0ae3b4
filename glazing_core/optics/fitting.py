"""Least squares for a few bounded unknowns. Importing scipy's takes a fifth of a run's whole start-up."""

from collections.abc import Callable

import numpy as np

from ..glazing.spectra import Array

_MOST_STEPS = 200
_NUDGE, _SETTLED = 1e-7, 1e-11


def least_squares(errors: Callable[[Array], Array], start: Array, highest: Array) -> tuple[Array, float]:
    """Levenberg and Marquardt's method, for unknowns from 0 to their highest. Also returns half the sum of squares."""
    x, damping = np.minimum(start, highest), 1e-3
    error = errors(x)
    for _ in range(_MOST_STEPS):
        slopes = np.array([errors(x + nudge) - error for nudge in _NUDGE * np.eye(x.size)]).T / _NUDGE
        gradient = error @ slopes
        slopes[:, ((x <= 0) & (gradient > 0)) | ((x >= highest) & (gradient < 0))] = 0  # held at a bound
        curvature = slopes.T @ slopes
        step = np.linalg.solve(curvature + damping * np.diag(curvature.diagonal() + 1e-12), -error @ slopes)
        trial = np.clip(x + step, 0, highest)
        if abs(trial - x).max() < _SETTLED:
            break
        trial_error = errors(trial)
        if trial_error @ trial_error < error @ error:
            x, error, damping = trial, trial_error, damping / 5
        else:
            damping *= 5
    return x, float(error @ error / 2)
