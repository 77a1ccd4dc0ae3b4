"""Estimates that need no run, against the runs that they stand for."""

from glazing_core import compare, inspect

from .build import rms, saved
from .oracle import room


def net_w(result, name):
    return (result.hourly[f"cooling_{name}_w"] - result.hourly[f"heating_{name}_w"]).to_numpy()


def stored_heat_ratio(exact, transient):
    """How far stored heat moves the hourly load, over how far the exact model does."""
    by_profile = rms(net_w(exact, "cosim") - net_w(exact, "builtin"))
    return rms(net_w(transient, "cosim") - net_w(exact, "cosim")) / max(by_profile, 1e-9)


def range_and_truth(folder, weather, period):
    """The estimated ends for a coated pane, and runs with β moved as far as the range that `inspect` gives."""
    glass = "WindowMaterial:Glazing, Mirror, SpectralAverage, , 0.012, .15, .1, .3, .2, .1, .3, 0, .84, .5, 1;"
    model = saved(folder, room("Mirror", period=period, extra=glass))
    (pane,) = next(x.panes for x in inspect(model).constructions if x.windows)
    guessed = compare(model, weather, folder / "guess")
    runs = []
    for beta in (pane.beta, *pane.beta_range):
        panes = saved(folder, f"[Mirror]\nbeta_over_alpha = {beta / pane.alpha}\n", "panes.toml")
        runs.append(compare(model, weather, folder / "end", panes=panes))
    assert runs[0].effect_range is None
    found = {}
    for load in ("cooling_kwh", "heating_kwh"):
        middle, *ends = (getattr(x.cosim, load) for x in runs)
        effect = getattr(guessed.cosim, load) - getattr(guessed.builtin, load)
        found[load] = [end - effect for end in getattr(guessed.effect_range, load)], sorted(x - middle for x in ends)
    return found
