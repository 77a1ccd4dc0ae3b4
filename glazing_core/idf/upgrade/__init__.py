"""A model in another version of EnergyPlus, made in memory. Each `v*` module holds the step to that version."""

from importlib import import_module

from ..document import Model, Version
from .move import take_step
from .step import Step
from .syntax import read_draft, write_draft

OLDEST: Version = (8, 9)
NEWEST: Version = (26, 2)

_VERSIONS = [(9, minor) for minor in range(7)] + [(year, half) for year in range(22, 27) for half in (1, 2)]
STEPS: list[Step] = [import_module(f".v{major}_{minor}", __name__).STEP for major, minor in _VERSIONS]


def upgrade(model: Model, target: Version) -> tuple[Model, list[str]]:
    """The model in the target version, and notes on what changed in meaning. One InputError lists all refusals."""
    start = model.version or target
    draft = read_draft(model, start, target)
    for step in STEPS:
        if start < step.new <= target:
            take_step(draft, step)
    for step in reversed(STEPS):
        if target < step.new <= start:
            take_step(draft, step.reverse())
    draft.version = target
    text = write_draft(draft, model)
    draft.raise_refusals()
    return model.with_source(text), draft.notes()
