"""Coatings that give a build-up the figures of its data sheet.

Each real family of coatings is moved as little as it must be to meet the figures. A choice costs the square of that
move in standard deviations, plus its rarity, plus what its U says against it. The cheapest is taken. All of them
together, weighted by their cost, give the ranges that the sheet leaves open.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares  # type: ignore[import-untyped, unused-ignore]

from ..errors import InputError
from ..glazing.data_sheet import OPTICAL_FIGURES, ROUNDING, DataSheet, FittedSheet, SheetFit, Spread
from ..glazing.panes import INTERLAYERS, Pane
from ..glazing.spectra import VISIBLE_D65, Array
from ..glazing.unit import Glazing
from ..notes import Note
from ..rating.standards import STANDARDS, rate_glazing, u_value
from .sheet_candidates import Candidate, candidates, u_costs
from .sheet_emissivity import emissivities_for, inward_shares, with_emissivities
from .sheet_optics import TrialGlazing, shapes_of

_FITTED_CHOICES, _POLISHED_CHOICES = 10, 4
_ROUGH, _STATED, _FINAL = 0.03, 0.003, 0.0005  # by how much a figure may be missed: in the screen, the fits, the end
_LARGEST_MOVE = 28.0  # beyond this cost no real coating is near; the measured ones need half of it at most
_RANGE_DEVIATIONS = 2.5
_UNMODELLED = 0.005  # the standard deviation that shapes of spectra beyond the fit's reach add to an α or a β
_NOTICEABLE_DYE = 0.015
_LOW_E, _EXPOSED_LOW_E = 0.03, 0.15  # emissivities to start from


class _Fit(NamedTuple):
    choice: Candidate
    trial: TrialGlazing
    numbers: Array
    figures: Array  # as `TrialGlazing.figures`
    covariance: Array  # of those, as far as the sheet leaves them open
    move: float
    cost: float


class _Fitter:
    def __init__(self, bare: Glazing, sheet: DataSheet) -> None:
        self.bare, self.sheet = bare, sheet
        self.stated = np.array([sheet.optical.get(name, np.nan) for name in OPTICAL_FIGURES])
        choices, faces = list(candidates(bare, sheet)), sheet.coated_faces
        usual = [_EXPOSED_LOW_E if face in (1, 2 * len(bare.panes)) else _LOW_E for face in faces]
        with_stated_u = with_emissivities(bare, faces, emissivities_for(bare, sheet, faces, usual))
        self._inward = inward_shares(with_stated_u, sheet.standard)
        costs = u_costs(bare, choices, u_value(with_stated_u, "en410"))
        self._costs = {choice: choice.rarity + cost for choice, cost in zip(choices, costs, strict=True)}
        self._trials = {x.places: TrialGlazing(bare, x.places, STANDARDS[sheet.standard]) for x in choices}

    def promising(self) -> list[Candidate]:
        """The best grade of each family, by the figures that it has as it is."""
        rough: dict[Candidate, float] = {}
        leeway = np.minimum(_ROUGH, ROUNDING + self.stated / 4)  # a figure near zero says much
        for places, trial in self._trials.items():
            alike = [x for x in self._costs if x.places == places and self._costs[x] < np.inf]
            if alike:
                trials = np.array([trial.typical(x.coatings) for x in alike])
                figures = trial.figures(trials, np.array([shapes_of(x.coatings) for x in alike]), self._inward)
                misses = np.nansum(((figures[:, : self.stated.size] - self.stated) / leeway) ** 2, axis=1)
                rough |= {x: self._costs[x] + miss for x, miss in zip(alike, misses, strict=True)}
        best: dict[object, Candidate] = {}
        for choice in sorted(rough, key=rough.__getitem__):
            best.setdefault((choice.places, *(x.name for x in choice.coatings)), choice)
        return list(best.values())[:_FITTED_CHOICES]

    def fit(self, choice: Candidate, aim: Array, tolerance: float, start: Array | None = None) -> _Fit:
        """`aim` is NaN for a figure that is left open."""
        trial, shapes, given = self._trials[choice.places], shapes_of(choice.coatings), np.flatnonzero(~np.isnan(aim))
        typical, size = trial.typical(choice.coatings), trial.spread.size
        steps, last = np.vstack([np.zeros(size), 1e-5 * np.eye(size)]), {}

        def with_slopes(moves: Array) -> tuple[Array, Array]:
            if moves.tobytes() not in last:
                figures = trial.figures(typical + trial.spread * (moves + steps), shapes, self._inward)
                last[moves.tobytes()] = figures[0], (figures[1:] - figures[0]).T / 1e-5
            return last[moves.tobytes()]

        def errors(moves: Array) -> Array:
            return np.concatenate([(with_slopes(moves)[0][given] - aim[given]) / tolerance, moves])

        def slopes(moves: Array) -> Array:
            return np.vstack([with_slopes(moves)[1][given] / tolerance, np.eye(size)])

        moves = np.zeros(size) if start is None else (start - typical) / trial.spread
        if size:
            moves = least_squares(errors, moves, slopes, ftol=1e-3, xtol=1e-3, max_nfev=25).x
        (figures, by_move), move = with_slopes(moves), float(errors(moves) @ errors(moves))
        covariance = by_move @ np.linalg.solve(slopes(moves).T @ slopes(moves), by_move.T)
        return _Fit(
            choice, trial, typical + trial.spread * moves, figures, covariance, move, move + self._costs[choice]
        )

    def glazing(self, fit: _Fit, emissivities: Sequence[float]) -> Glazing:
        coated = self.bare.with_panes(fit.trial.panes(fit.numbers, shapes_of(fit.choice.coatings)))
        return with_emissivities(coated, fit.choice.exposed(self.bare)[0], emissivities)

    def polished(self, fit: _Fit) -> tuple[_Fit, Glazing, dict[str, float]]:
        """With the stated U, and with what the quick g differs from a whole rating taken out."""
        emissivities = emissivities_for(self.bare, self.sheet, *fit.choice.exposed(self.bare))
        rated = _rated(self.glazing(fit, emissivities), self.sheet.standard)
        shortfall = fit.figures[: self.stated.size] - [rated[name] for name in OPTICAL_FIGURES]
        for tolerance in (_FINAL, _STATED / 2, _STATED):  # more is left to rounding, where less asks too much
            closer = self.fit(fit.choice, self.stated + shortfall, tolerance, fit.numbers)
            if closer.move < _LARGEST_MOVE:
                break
        glazing = self.glazing(closer, emissivities)
        return closer, glazing, _rated(glazing, self.sheet.standard)

    def refusal(self, choices: Sequence[Candidate]) -> InputError:
        """Names the figure without which the others fit best."""
        found = []
        for i in np.flatnonzero(~np.isnan(self.stated)):
            aim = np.where(np.arange(self.stated.size) == i, np.nan, self.stated)
            best = min((self.fit(x, aim, _STATED) for x in choices[:_POLISHED_CHOICES]), key=lambda fit: fit.cost)
            found.append((best.cost, OPTICAL_FIGURES[i], best.figures[i]))
        (cost, name, likely), (next_cost, other, other_likely) = sorted(found)[:2]
        also = f" Or else `{other}` is wrong, and should be near {other_likely:.2f}." if next_cost < cost + 6 else ""
        return InputError(
            f"no real glass of this build-up has `{name}` = {self.sheet.optical[name]:g} together with the other "
            f"figures. With those it would be near {likely:.2f}.{also} Check the figures, `coated_faces`, and the "
            "kind of each glass."
        )


def _rated(glazing: Glazing, standard: str) -> dict[str, float]:
    rating = rate_glazing(glazing, standard)
    others = {name: getattr(rating, name) for name in ("u_w_m2k", *OPTICAL_FIGURES[1:])}
    return {"g": getattr(rating, rating.prescribed).g} | others


def _pooled(fits: Sequence[_Fit]) -> tuple[Array, Array]:
    """The mean and the covariance of the figures. The weights are flatter than the costs, which are judgement."""
    weights = np.exp(-np.array([fit.cost - fits[0].cost for fit in fits]) / 4)
    mean = np.average([fit.figures for fit in fits], axis=0, weights=weights)
    own = [fit.covariance + np.outer(fit.figures - mean, fit.figures - mean) for fit in fits]
    return mean, np.average(own, axis=0, weights=weights)


def _spreads(figures: Array, mean: Array, covariance: Array) -> tuple[Spread, ...]:
    reach = _RANGE_DEVIATIONS * np.sqrt(np.diag(covariance) + _UNMODELLED**2)
    ends = np.array([np.minimum(mean - reach - figures, 0), np.maximum(mean + reach - figures, 0)])
    alpha = np.split(figures[len(OPTICAL_FIGURES) :], 2)[0]
    of_alpha, of_beta = (
        x.T / np.maximum(alpha, 1e-9)[:, None] for x in np.split(ends[:, len(OPTICAL_FIGURES) :], 2, 1)
    )
    return tuple(Spread(tuple(a), tuple(b)) for a, b in zip(of_alpha.tolist(), of_beta.tolist(), strict=True))


def _narrowing_figure(sheet: DataSheet, covariance: Array) -> str | None:
    """The one that would explain most of the variance of the panes' α and β."""
    of_panes = covariance[len(OPTICAL_FIGURES) :]
    explained = (of_panes**2).sum(axis=0) / (np.diag(covariance) + _STATED**2)
    left_open = {name: explained[i] for i, name in enumerate(OPTICAL_FIGURES) if name not in sheet.optical}
    return max(left_open, key=left_open.__getitem__, default=None)


def _coating_words(fit: _Fit, glazing: Glazing) -> Iterator[tuple[int, str, str]]:
    """Each coating's pane, its kind and place, and its figures."""
    for coating, (at, interface) in zip(fit.choice.coatings, fit.choice.places, strict=True):
        pane = glazing.panes[at]
        spectrum, where, emitting = pane.coatings[interface], "inside the laminate", ""
        if interface in (0, len(pane.plies)):
            where = f"on face {2 * at + 1 + bool(interface)}"
            emitting = f", and has an emissivity of {pane.emissivity_back if interface else pane.emissivity_front:.3f}"
        assert spectrum is not None
        yield at, f"a {coating.name} coating {where}", f"passes {spectrum.t @ VISIBLE_D65:.0%} of the light{emitting}"


def _ply_words(fit: _Fit) -> Iterator[str]:
    for (at, name), scale in fit.trial.ply_scales(fit.numbers).items():
        if name not in INTERLAYERS:
            yield f"The {name} glass of pane {at + 1} absorbs {scale:.2f} times as much as the built-in one."
        elif scale > _NOTICEABLE_DYE:
            yield f"The interlayer of pane {at + 1} is tinted. It takes {-np.expm1(-scale):.0%} more of the light."


def _changes(fit: _Fit, glazing: Glazing) -> tuple[str, ...]:
    return (*(f"A{what[1:]}. It {figures}." for _, what, figures in _coating_words(fit, glazing)), *_ply_words(fit))


def _described(glazing: Glazing, best: _Fit, fits: Sequence[_Fit]) -> Iterator[Pane]:
    """The panes with their names, and with the other likely fits as their alternatives."""
    words = {at: [x[1] for x in group] for at, group in groupby(sorted(_coating_words(best, glazing)), lambda x: x[0])}
    others = [x.trial.panes(x.numbers, shapes_of(x.choice.coatings)) for x in fits if x.cost < fits[0].cost + 4]
    for i, pane in enumerate(glazing.panes):
        if i in words:
            name = f"{pane.name} with {' and '.join(words[i])}"
            alternatives = tuple(panes[i] for panes in others)
            pane = replace(pane, name=name, basis=f"Fitted to the data sheet, as {name}.", alternatives=alternatives)
        yield pane


def fit_data_sheet(glazing: Glazing, sheet: DataSheet) -> Glazing:
    """`glazing` has no coatings. A data sheet is of the glass alone, so any shading layer is left out of the fit."""
    fitter = _Fitter(glazing.bare(), sheet)
    choices = fitter.promising()
    fits = sorted((fitter.fit(choice, fitter.stated, _STATED) for choice in choices), key=lambda fit: fit.cost)
    for best, fitted, rated in map(fitter.polished, fits[:_POLISHED_CHOICES]):  # noqa: B007
        if best.move < _LARGEST_MOVE and all(abs(rated[name] - x) <= ROUNDING for name, x in sheet.optical.items()):
            break
    else:
        raise fitter.refusal(choices)
    mean, covariance = _pooled(fits)
    stated, changes = {"u_w_m2k": sheet.u_w_m2k} | sheet.optical, _changes(best, fitted)
    found = FittedSheet(
        sheet.standard, stated, {x: rated[x] for x in stated}, changes, _narrowing_figure(sheet, covariance)
    )
    figures = ", ".join(f"{name} {rated[name]:.3f} (stated {value:g})" for name, value in stated.items())
    note = Note(
        "data_sheet",
        glazing.name,
        f"It is fitted to its data sheet, by {sheet.standard}: {figures}. {' '.join(changes)}",
    )
    whole = glazing.with_panes(_described(fitted, best, fits)).with_notes([note])
    return replace(whole, fit=SheetFit(found, _spreads(best.figures, mean, covariance)))
