"""What a child process needs to couple a run."""

from dataclasses import dataclass
from pathlib import Path

from ..windows.description import WindowPlan

TRUE_OUTPUTS_FILE = "truth.bin"  # `timestep.true_outputs.TrueOutputs`, by hour and window


@dataclass(frozen=True)
class CouplingPlan:
    windows: tuple[WindowPlan, ...]
    fmu: Path
    master: str
    is_transient: bool
    has_radiant_heating: bool
    keeps_true_outputs: bool
