"""The two runs side by side: all that the verdict and the report are made from."""

from collections.abc import Sequence

from ..coupling.survey import Survey
from ..prepare.window_ratings import WindowRating
from .beta_range import effect_range
from .effect_bound import effect_bound
from .loads import building_loads, has_load, zone_results
from .read_run import RunOutputs


class Comparison:
    def __init__(
        self, builtin: RunOutputs, cosim: RunOutputs, survey: Survey, ratings: Sequence[WindowRating], pane_model: str
    ) -> None:
        self.builtin, self.cosim, self.survey, self.pane_model = builtin, cosim, survey, pane_model
        self.ratings = ratings
        self.builtin_loads, self.cosim_loads = building_loads(builtin), building_loads(cosim)
        self.has_load = has_load(self.builtin_loads)
        self.zones = zone_results(builtin, cosim)
        guessed = [window for window in ratings if any(window.g_uncertainty)]
        self.effect_range = effect_range(guessed, builtin, cosim) if guessed and self.has_load else None
        self.bound = effect_bound(ratings, cosim) if ratings and pane_model == "exact" else None  # stored heat has none
