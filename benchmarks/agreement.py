"""The co-simulation and the transient model against their references, at full length."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from validation.coupled_cases import MORE_CASES, ORACLE_CASES, design_loads, heavy_triple, lag_beside_a_wall
from validation.oracle import against_oracle
from validation.stored_heat import STACKS, energy_imbalance, step_error, strobel_day

from .harness import row


def oracle(folder: Path) -> None:
    """The welded-pane oracle, for a year in Chicago."""
    cases = {name: options for name, (options, _) in ORACLE_CASES.items()} | MORE_CASES
    row("case", "true effect on cooling, %", "annual effect over true", "hourly RMS, %", "worst face, K", "closure, K")
    with ThreadPoolExecutor(2) as pool:
        for name, x in zip(
            cases, pool.map(lambda name: against_oracle(folder / name, "chicago", **cases[name]), cases), strict=True
        ):
            row(name, 100 * x.true_effect, x.annual_ratio, 100 * x.hourly_rms, x.worst_face_k, x.closure_k)
    print("zone sizing, W (half, outer, built-in, co-simulation):", design_loads(folder / "sizing"))


def lag(folder: Path) -> None:
    row("panes", "error at 60 s, %", "at 900 s", "at 3600 s")
    for name in STACKS:
        row(name, *(100 * step_error(name, step_s) for step_s in (60, 900, 3600)))
    print(f"energy imbalance over a year: {energy_imbalance(2.0):.1e} of the absorbed")
    row("Strobel's glass", "panes", "profile moves the inner face, K", "mass moves it, K")
    for name in ("#01", "#06"):
        for panes in (1, 2):
            row(name, panes, *strobel_day(name, panes))
    year = (1, 1, 12, 31)
    print(
        "heavy framed triple (closure, K; frame's share of the effect; notes):",
        heavy_triple(folder, year),
    )
    print("pane beside a wall, RMS K (transient, massless):", lag_beside_a_wall(folder, year))
