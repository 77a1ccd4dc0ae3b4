"""Checks of a finished run against what was asked of it, and against EnergyPlus's own meters."""

import calendar
from collections.abc import Sequence
from itertools import zip_longest

from ..idf.run_periods import LEAP_DAY, WeatherRun, day_text
from ..notes import Note
from .read_run import RunOutputs

_NEGLIGIBLE_W = 1.0


def _likely_cause(runs: Sequence[WeatherRun]) -> str:
    if any(calendar.isleap(x.year) and x.period.begin > LEAP_DAY and (1, 1) in x.days for x in runs):
        return (
            "EnergyPlus drops the last day of a run period that starts after February in a leap year and passes "
            "New Year. Give the RunPeriod other years, or leave them blank."
        )
    return "Check the dates of the RunPeriod, and that the weather file has each day once and in order."


def hours_notes(runs: Sequence[WeatherRun], outputs: RunOutputs) -> list[Note]:
    asked = [day for run in runs for day in run.days]
    got = [(x.month, x.day) for x in outputs.time[::24].tolist()]
    if got == asked and outputs.time.size == 24 * len(asked):
        return []
    first = next((x or y for x, y in zip_longest(asked, got) if x != y), got[-1])
    text = (
        f"EnergyPlus did not run the days that were asked for. It ran {outputs.time.size:,} hours, and "
        f"{24 * len(asked):,} were asked for. The first day that differs is {day_text(first)}. {_likely_cause(runs)}"
    )
    return [Note("hours_differ", "", text)]


def load_notes(outputs: RunOutputs) -> list[Note]:
    """Energy for heating or cooling of which no room gets any. A crankcase heater beside a real load is too small."""
    notes, loads_w = [], {"Heating": outputs.heating_w, "Cooling": outputs.cooling_w}
    least_kwh = max(sum(x.sum() for x in loads_w.values()), _NEGLIGIBLE_W * outputs.time.size) / 1e3
    for use, watts in loads_w.items():
        kwh = sum(uses.get(use, 0) for uses in outputs.end_use_kwh.values())
        if watts.max() < _NEGLIGIBLE_W and kwh > least_kwh:
            text = (
                f"The building's meters show {kwh:,.1f} kWh for {use.lower()}, but no room has a {use.lower()} load. "
                "That energy may serve outdoor air, reheat or a process, or equipment that the loads do not count. "
                "Compare the energy of the runs as well as their loads."
            )
            notes.append(Note("loads_missing", "", text))
    return notes
