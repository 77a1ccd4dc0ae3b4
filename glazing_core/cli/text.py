"""Results and progress for a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_RUN_LABELS = {"builtin": "Built-in", "cosim": "Co-simulation", "cases": "Cases", "native": "Native library"}


@contextmanager
def progress_bars() -> Iterator[Callable[[str, int], None] | None]:
    """On standard error, and only if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress, TaskID

    tasks: dict[str, TaskID] = {}
    with Progress(console=Console(stderr=True), transient=True, refresh_per_second=2) as bars:

        def update(name: str, percent: int) -> None:
            if name not in tasks:
                tasks[name] = bars.add_task(_RUN_LABELS[name], total=100)
            bars.update(tasks[name], completed=percent)

        yield update


def show(result: Any, *, as_json: bool) -> None:
    if as_json:
        import json

        result = json.dumps(result.to_dict(), indent=2)
    print(result)
