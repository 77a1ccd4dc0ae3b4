"""How much the pane model matters, in a few sentences."""

import math
from bisect import bisect
from calendar import month_name
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..glazing.spectra import Array
from ..notes import Note
from ..prepare.window_ratings import mean_g_excess
from ..wording import counted
from .comparison import Comparison
from .loads import Loads, ZoneResult, has_load

RUN_NAMES = {"exact": "exact model", "uniform": "built-in model in the FMU", "transient": "transient model"}
NOTICEABLE_PERCENT, _LARGE_PERCENT = 0.5, 2.0
_NOTICEABLE_K, _LARGE_K = 0.1, 0.5  # of operative temperature; 0.5 K is about a sixth of a vote on Fanger's scale
_MINOR_SHARE = 0.1  # a load below this share of the larger one, or a room's below it of the mean, does not decide
_WEIGHTS, _LOADS = ("hardly matters", "matters a little", "matters"), ("cooling", "heating")
_GUESS = "The depth at which some panes absorb the sun is a guess. With other glass that fits the model,"
_YEAR_HOURS = (8760, 8784)
_SWITCHED = " That is more than its glass can cause: most likely a control switched at other times."

# What the headline says where a run has a note with one of these codes. The note has the details.
_CAUTIONS = {
    "engine_severe": "EnergyPlus reported Severe errors",
    "weather_missing": "the weather file has missing or impossible values",
    "hours_differ": "EnergyPlus did not run every hour that was asked for",
    "loads_missing": "some of the building's heating or cooling is missing from the loads",
    "closure_poor": "the co-simulation's check of itself found a large error",
    "offset_limited": "the co-simulation met its limit, so part of the effect is missing",
    "split_partly": "some windows get only part of the exact model",
    "no_match": "no real glazing has the figures of some windows",
}
_MATCHED = "This is for real glass with the same U and SHGC as the model's own windows, which have no real panes."


class Verdict(NamedTuple):
    headline: str
    details: tuple[str, ...]
    zone: ZoneResult  # that changes most

    def __str__(self) -> str:
        return " ".join((self.headline, *self.details))


def _weight(size: float, noticeable: float, large: float) -> str:
    return _WEIGHTS[bisect([noticeable, large], size)]


def _comfort_weight(change_k: float) -> str:
    return _weight(change_k, _NOTICEABLE_K, _LARGE_K)


def _weight_of(changes: dict[str, float]) -> str:
    return _weight(max(map(abs, changes.values())), NOTICEABLE_PERCENT, _LARGE_PERCENT)


def _moves(what: str, change: float, unit: str = "%", digits: int = 1) -> str:
    if round(change, digits) == 0:
        return f"changes {what} by less than {10.0**-digits:.{digits}f} {unit}"
    return f"{'raises' if change > 0 else 'lowers'} {what} by {abs(change):.{digits}f} {unit}"


def _at_most(change_k: float) -> str:
    size_k = abs(change_k)
    return f"by up to {size_k:.{1 if size_k >= 1 else 2}f} K" if size_k >= 0.005 else "by less than 0.01 K"


def _joined(parts: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def _all_moves(changes: dict[str, float]) -> list[str]:
    slight = [what for what, percent in changes.items() if round(percent, 1) == 0]
    moves = [_moves(what, percent) for what, percent in changes.items() if what not in slight]
    return [*moves, _moves(_joined(slight), 0)] if slight else moves


def _period(time: Any) -> str:
    first, last = time[[0, -1]].tolist()
    if (time[1:] - time[:-1]).astype(int).max() > 1 or time.size > max(_YEAR_HOURS):
        return f"Over the {counted(time.size // 24, 'day')} that were run"
    if time.size in _YEAR_HOURS:
        return "Over the year"
    start, end = (f"{day.day} {month_name[day.month]}" for day in (first, last))
    return f"On {start}" if start == end else f"From {start} to {end}"


def _load_pairs(builtin: Loads, cosim: Loads) -> dict[str, tuple[float, float]]:
    """In both runs, the loads that count and the larger one's peak."""
    kwh = {"cooling": (builtin.cooling_kwh, cosim.cooling_kwh), "heating": (builtin.heating_kwh, cosim.heating_kwh)}
    main = max(kwh, key=lambda load: kwh[load][0])
    pairs = {load: pair for load, pair in kwh.items() if pair[0] > _MINOR_SHARE * kwh[main][0]}
    return pairs | {f"peak {main}": (getattr(builtin, f"peak_{main}_w"), getattr(cosim, f"peak_{main}_w"))}


def _changes(builtin: Loads, cosim: Loads) -> dict[str, float]:
    """In per cent."""
    return {what: 100 * (after / before - 1) for what, (before, after) in _load_pairs(builtin, cosim).items()}


def _is_beyond(builtin: Loads, cosim: Loads, heat_w: Array) -> bool:
    """Whether a load changes noticeably, and by more than this hourly heat can explain."""
    return any(
        abs(after - before)
        > max(before * NOTICEABLE_PERCENT / 100, heat_w.max() if what.startswith("peak") else heat_w.sum() / 1e3)
        for what, (before, after) in _load_pairs(builtin, cosim).items()
    )


def _room_changes(zones: tuple[ZoneResult, ...]) -> dict[str, dict[str, float]]:
    """Of the rooms whose loads count."""
    loaded = {x.name: (x.builtin, x.cosim) for x in zones if x.builtin and has_load(x.builtin)}
    kwh = {name: builtin.cooling_kwh + builtin.heating_kwh for name, (builtin, _) in loaded.items()}
    total_kwh = sum(kwh.values())
    return {x: _changes(*loaded[x]) for x in loaded if kwh[x] >= _MINOR_SHARE * total_kwh / len(kwh)}


class _Range(NamedTuple):
    """What the two ends of β's range leave open."""

    text: str = ""
    spans_zero: bool = False
    weights: frozenset[str] = frozenset()


def _spans_zero(low: float, high: float) -> bool:
    return round(low, 2) * round(high, 2) < 0


def _range_of_loads(runs: Comparison, changes: dict[str, float]) -> _Range:
    """A peak is taken to move as far as its load does."""
    if not runs.effect_range:
        return _Range()
    percents = {
        load: [
            100 * kwh / getattr(runs.builtin_loads, f"{load}_kwh") for kwh in getattr(runs.effect_range, f"{load}_kwh")
        ]
        for load in changes
        if load in _LOADS
    }
    ends = [{load: both[i] for load, both in percents.items()} for i in (0, 1)]
    main = next(load for load in _LOADS if f"peak {load}" in changes)
    weights = frozenset(_weight_of(x | {"peak": changes[f"peak {main}"] + x[main] - changes[main]}) for x in ends)
    ranges = (f"{load} could change by about {low:+z.2f} to {high:+z.2f} %" for load, (low, high) in percents.items())
    return _Range(f"{_GUESS} {', and '.join(ranges)}.", any(_spans_zero(*x) for x in percents.values()), weights)


def _range_of_comfort(runs: Comparison, change_k: float) -> _Range:
    """Without stored heat, the change is in proportion to that in the glass's g."""
    excess, *both = mean_g_excess(runs.ratings) if runs.ratings else (0.0, 0.0, 0.0)
    if runs.pane_model != "exact" or both[0] == both[1] or not excess:
        return _Range()
    low, high = sorted(change_k * end / excess for end in both)
    weights = frozenset(_comfort_weight(abs(end)) for end in (low, high))
    return _Range(
        f"{_GUESS} the change for 95 % of the hours could be about {low:+z.2f} to {high:+z.2f} K.",
        _spans_zero(low, high),
        weights,
    )


def _hedged(claim: str, weight: str, effect: str, spread: _Range) -> tuple[str, str]:
    """The headline, and a detail. A range that leaves the verdict or the sign open belongs in the headline."""
    sign = " So even the sign is open." if spread.spans_zero else ""
    if others := " or ".join(sorted(spread.weights - {weight}, key=_WEIGHTS.index)):
        return f"{claim}, but this is not certain: {effect} {spread.text}{sign} At one end it {others}.", ""
    return (f"{claim}: {effect} {spread.text}{sign}", "") if sign else (f"{claim}: {effect}", spread.text)


def _on_loads(runs: Comparison) -> Verdict:
    builtin, bound, rooms = runs.builtin_loads, runs.bound, _room_changes(runs.zones)
    changes, faces = _changes(builtin, runs.cosim_loads), runs.cosim.inner_face_c - runs.builtin.inner_face_c
    room = max(runs.zones, key=lambda x: max(map(abs, rooms.get(x.name, {}).values()), default=-1))
    face_k = np.nanmax(abs(faces), initial=0)
    effect = f"it {', '.join(_all_moves(changes))}, and moves a window's inner face {_at_most(face_k)}."
    if bound and _is_beyond(builtin, runs.cosim_loads, bound.heat_w.sum(axis=0)):
        effect += _SWITCHED
    where, details = room.name, []
    if len(runs.zones) > 1 and rooms:
        in_room = f"where it {_weight_of(rooms[room.name])}: it {_joined(_all_moves(rooms[room.name]))}."
        if bound and room.builtin and _is_beyond(room.builtin, room.cosim, bound.heat_w[runs.zones.index(room)]):
            in_room += _SWITCHED
        where, details = "the building as a whole", [f"The room that changes most is {room.name}, {in_room}"]
    weight = _weight_of(changes)
    headline, spread = _hedged(f"{weight} for {where}", weight, effect, _range_of_loads(runs, changes))
    return Verdict(headline, tuple(filter(None, [*details, spread])), room)


def _on_comfort(runs: Comparison, *, are_loads_missing: bool) -> Verdict:
    """By the 95th percentile, so that a few hours in which a control switched do not decide."""
    zone = max(runs.zones, key=lambda x: x.comfort.p95_operative_change_k if x.comfort else -1)
    comfort = zone.comfort
    assert comfort is not None
    usual_k, largest_k = comfort.p95_operative_change_k, abs(comfort.largest_operative_change_k)
    effect = f"in 95 % of the hours, it moves the operative temperature {_at_most(usual_k)}."
    detail = (
        f"The room that changes most is {zone.name}: it "
        f"{_moves('the operative temperature', comfort.mean_operative_change_k, 'K', 2)} on average"
        f"{' over the occupied hours' if comfort.is_occupied else ''}. In single hours that moves "
        f"{_at_most(largest_k)}, and the mean radiant temperature {_at_most(comfort.largest_radiant_change_k)}."
    )
    if runs.bound and largest_k > max(_NOTICEABLE_K, runs.bound.step_k):
        detail += _SWITCHED
    loads = "cannot be judged by the loads" if are_loads_missing else "has no load to change"
    weight, signed_k = _comfort_weight(usual_k), math.copysign(usual_k, comfort.mean_operative_change_k)
    headline, spread = _hedged(f"{loads}, and {weight} for comfort", weight, effect, _range_of_comfort(runs, signed_k))
    return Verdict(headline, tuple(filter(None, [detail, spread])), zone)


def _limits(runs: Comparison, codes: set[str]) -> Iterator[str]:
    """What the verdict does not cover, and what makes it less sure."""
    if "simple_glazing_replaced" in codes:
        yield _MATCHED
    if done := len(runs.survey.splits.already_split):
        yield f"This leaves out {counted(done, 'window')} with panes already split."
    if kept := sum(opening.is_exterior for opening in runs.survey.reasons):
        yield f"This leaves out {counted(kept, 'exterior window')} that cannot get the exact model."
    if cautions := [text for code, text in _CAUTIONS.items() if code in codes]:
        yield f"Take care: {'; '.join(cautions)}. See the notes."


def verdict_of(runs: Comparison, notes: Sequence[Note]) -> Verdict:
    codes = {note.code for note in notes}
    effect, details, zone = (
        _on_loads(runs) if runs.has_load else _on_comfort(runs, are_loads_missing="loads_missing" in codes)
    )
    if len(runs.survey.splits.already_split) == len(runs.survey.served):
        return Verdict(
            "This model's panes are already split, so both runs have the exact model and are the same.", (), zone
        )
    headline = f"{_period(runs.cosim.time)}, the {RUN_NAMES[runs.pane_model]} {effect}"
    return Verdict(" ".join([headline, *_limits(runs, codes)]), details, zone)
