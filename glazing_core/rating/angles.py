"""A rating against the angle of incidence, as a table."""

from collections.abc import Sequence

import pandas as pd

from .results import Rating

_PANE_FIGURES = ("alpha", "beta", "alpha_back", "beta_back")


def angle_frame(ratings: Sequence[Rating]) -> pd.DataFrame:
    """Panes are numbered from outdoors, from 1."""
    rows = [
        {f"{name}_{i}": getattr(pane, name) for i, pane in enumerate(x.panes, start=1) for name in _PANE_FIGURES}
        | {"tau": x.tau, "rho_front": x.rho_front, "g_exact": x.exact.g, "g_uniform": x.uniform.g}
        for x in ratings
    ]
    return pd.DataFrame(rows, index=pd.Index([x.angle_deg for x in ratings], name="angle_deg"))
