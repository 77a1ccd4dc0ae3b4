"""Where the panes of a glazing lie, for the charts against depth."""

from dataclasses import replace

from ..glazing.panes import Pane
from ..glazing.unit import Glazing
from ..rating.profile import PaneProfile, pane_profiles
from ..rating.results import Rating


def placed_profiles(glazing: Glazing, rating: Rating) -> list[PaneProfile]:
    """Each pane's profile, with its depths counted from the outdoor face of the first pane."""
    profiles, placed, start_mm = iter(pane_profiles(glazing, rating)), [], 0.0
    for layer, gap_m in zip(glazing.layers, [*(gap.thickness_m for gap in glazing.gaps), 0], strict=True):
        if isinstance(layer, Pane):
            profile = next(profiles)
            placed.append(replace(profile, depth_mm=profile.depth_mm + start_mm))
        if placed:
            start_mm += 1e3 * (layer.thickness_m + gap_m)
    return placed
