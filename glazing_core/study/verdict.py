"""How much the pane model matters, in a sentence."""

from ..wording import counted
from .results import Result

RUN_NAMES = {"exact": "exact pane model", "uniform": "half split through the FMU", "transient": "transient pane model"}
_NOTICEABLE_PERCENT, _LARGE_PERCENT = 0.5, 2.0
_MINOR_SHARE = 0.1  # a load smaller than this share of the other does not decide the verdict


def _moves(what: str, percent: float) -> str:
    if abs(percent) < 0.05:
        return f"changes {what} by less than 0.1 %"
    return f"{'raises' if percent > 0 else 'lowers'} {what} by {abs(percent):.1f} %"


def largest_face_change_k(result: Result) -> float:
    builtin, cosim = (result._runs[name].inner_face_c for name in ("builtin", "cosim"))
    return float(abs(cosim - builtin).max())


def verdict(result: Result) -> str:
    done = result._already_split
    if done == sum(window.coupled for window in result.windows):
        return "This model's panes are already split, so both runs have the exact pane model, and they are the same."
    return _effect(result) + f" That leaves out {counted(done, 'window')} with panes already split." * bool(done)


def _effect(result: Result) -> str:
    builtin, cosim = result.builtin, result.cosim
    assert builtin is not None
    loads = {"cooling": (builtin.cooling_kwh, cosim.cooling_kwh), "heating": (builtin.heating_kwh, cosim.heating_kwh)}
    largest = max(before for before, _ in loads.values())
    changes = {name: 100 * (b / a - 1) for name, (a, b) in loads.items() if a > _MINOR_SHARE * largest}
    face = f"moves a window's inner face by up to {largest_face_change_k(result):.1f} K"
    subject = f"The {RUN_NAMES[result.pane_model]}"
    if not changes:
        return f"{subject} {face}; this building has no heating or cooling load to change."
    main = "cooling" if builtin.cooling_kwh == largest else "heating"
    changes[f"peak {main}"] = 100 * (getattr(cosim, f"peak_{main}_w") / getattr(builtin, f"peak_{main}_w") - 1)
    size = max(map(abs, changes.values()))
    weight = (
        "matters" if size >= _LARGE_PERCENT else "matters a little" if size >= _NOTICEABLE_PERCENT else "hardly matters"
    )
    return f"{subject} {weight} for this building: it {', '.join(_moves(*x) for x in changes.items())}, and {face}."
