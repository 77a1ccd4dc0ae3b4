"""How much the pane model matters, in a few sentences."""

from calendar import month_name
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..glazing.spectra import Array
from ..notes import Note
from ..wording import counted
from .comparison import Comparison
from .loads import Loads, ZoneResult, has_load

RUN_NAMES = {"exact": "exact model", "uniform": "built-in model in the FMU", "transient": "transient model"}
NOTICEABLE_PERCENT, _LARGE_PERCENT = 0.5, 2.0
_NOTICEABLE_K, _LARGE_K = 0.1, 0.5  # of operative temperature; 0.5 K is about a sixth of a vote on Fanger's scale
_MINOR_SHARE = 0.1  # a load below this share of the larger one, or a room's below it of the mean, does not decide
_YEAR_HOURS = (8760, 8784)
_SWITCHED = " That is more than its glass can cause: most likely a control switched at other times."


class Verdict(NamedTuple):
    headline: str
    details: tuple[str, ...]
    zone: ZoneResult  # that changes most

    def __str__(self) -> str:
        return " ".join((self.headline, *self.details))


def _weight(size: float, noticeable: float, large: float) -> str:
    return "matters" if size >= large else "matters a little" if size >= noticeable else "hardly matters"


def _weight_of(changes: dict[str, float]) -> str:
    return _weight(max(map(abs, changes.values())), NOTICEABLE_PERCENT, _LARGE_PERCENT)


def _moves(what: str, change: float, unit: str = "%", digits: int = 1) -> str:
    if round(change, digits) == 0:
        return f"changes {what} by less than {10.0**-digits:.{digits}f} {unit}"
    return f"{'raises' if change > 0 else 'lowers'} {what} by {abs(change):.{digits}f} {unit}"


def _at_most(change_k: float, digits: int) -> str:
    return f"by up to {max(abs(change_k), 10.0**-digits):.{digits}f} K"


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


def _on_loads(runs: Comparison) -> Verdict:
    builtin, bound, rooms = runs.builtin_loads, runs.bound, _room_changes(runs.zones)
    changes, faces = _changes(builtin, runs.cosim_loads), runs.cosim.inner_face_c - runs.builtin.inner_face_c
    room = max(runs.zones, key=lambda x: max(map(abs, rooms.get(x.name, {}).values()), default=-1))
    moves = [*_all_moves(changes), f"and moves a window's inner face {_at_most(abs(faces).max(), 1)}"]
    effect = f"it {', '.join(moves)}."
    if bound and _is_beyond(builtin, runs.cosim_loads, bound.heat_w.sum(axis=0)):
        effect += _SWITCHED
    if len(runs.zones) == 1 or not rooms:
        return Verdict(f"{_weight_of(changes)} for {room.name}: {effect}", (), room)
    in_room = f"where it {_weight_of(rooms[room.name])}: it {_joined(_all_moves(rooms[room.name]))}."
    if bound and room.builtin and _is_beyond(room.builtin, room.cosim, bound.heat_w[runs.zones.index(room)]):
        in_room += _SWITCHED
    detail = f"The room that changes most is {room.name}, {in_room}"
    return Verdict(f"{_weight_of(changes)} for the building as a whole: {effect}", (detail,), room)


def _on_comfort(runs: Comparison) -> Verdict:
    zone = max(runs.zones, key=lambda x: abs(x.comfort.largest_operative_change_k) if x.comfort else -1)
    comfort = zone.comfort
    assert comfort is not None
    largest_k = abs(comfort.largest_operative_change_k)
    operative = _moves("the operative temperature", comfort.mean_operative_change_k, "K", 2)
    detail = (
        f"The room that changes most is {zone.name}: it {operative} on average"
        f"{' over the occupied hours' if comfort.is_occupied else ''}, and {_at_most(largest_k, 2)}; the mean radiant "
        f"temperature moves {_at_most(comfort.largest_radiant_change_k, 2)}."
    )
    if runs.bound and largest_k > max(_NOTICEABLE_K, runs.bound.step_k):
        detail += _SWITCHED
    return Verdict(
        f"has no load to change, and {_weight(largest_k, _NOTICEABLE_K, _LARGE_K)} for comfort.", (detail,), zone
    )


def _on_range(runs: Comparison) -> str:
    builtin = runs.builtin_loads
    ranges = [
        "{} could change by about {:+z.2f} to {:+z.2f} %".format(
            load, *(100 * kwh / getattr(builtin, f"{load}_kwh") for kwh in getattr(runs.effect_range, f"{load}_kwh"))
        )
        for load in _changes(builtin, runs.cosim_loads)
        if not load.startswith("peak")
    ]
    return f"Where the heat is absorbed in some panes is a guess. With other glass that fits, {', and '.join(ranges)}."


def verdict_of(runs: Comparison, notes: Sequence[Note]) -> Verdict:
    effect, details, zone = _on_loads(runs) if runs.has_load else _on_comfort(runs)
    done = len(runs.survey.splits.already_split)
    if done == len(runs.survey.served):
        return Verdict(
            "This model's panes are already split, so both runs have the exact model and are the same.", (), zone
        )
    if done:
        details += (f"That leaves out {counted(done, 'window')} with panes already split.",)
    if runs.effect_range:
        details += (_on_range(runs),)
    return Verdict(f"{_period(runs.cosim.time)}, the {RUN_NAMES[runs.pane_model]} {effect}", details, zone)
