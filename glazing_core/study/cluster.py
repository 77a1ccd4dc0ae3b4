"""Running cases on Dask: this machine's cores, or a cluster that is already up."""

import logging
import os
import queue
import uuid
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import islice
from typing import Any

from ..errors import InputError
from .cases import Case, abandon, run_case
from .simulation import Finisher

_CONNECT_TIMEOUT_S = 10
_NO_WORKERS_TIMEOUT_S = 120


@contextmanager
def _client(scheduler: str | None, workers: int) -> Iterator[Any]:
    """Locally the workers are threads, as each case's work is done by its own EnergyPlus processes."""
    from distributed import Client, LocalCluster

    with ExitStack() as cleanup:
        address: Any = scheduler
        if scheduler is None:
            local = LocalCluster(  # type: ignore[no-untyped-call]
                n_workers=1, threads_per_worker=workers, processes=False, protocol="tcp", host="127.0.0.1",
                dashboard_address=None, memory_limit=0, silence_logs=logging.CRITICAL, worker_dashboard_address=None,
                scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            )  # fmt: skip
            address = cleanup.enter_context(local)
        try:
            client = Client(address, timeout=_CONNECT_TIMEOUT_S, set_as_default=False)  # type: ignore[no-untyped-call]
        except (OSError, ValueError) as error:
            raise InputError(
                f"no Dask scheduler answers at '{scheduler}' ({error}). Give an address such as tcp://HOST:8786."
            ) from None
        yield cleanup.enter_context(client)


def _slots(client: Any) -> int:
    return sum(client.nthreads().values())


def run_cases(
    cases: Sequence[Case], scheduler: str | None, workers: int | None, finish: Finisher
) -> Iterator[tuple[Case, bytes | str]]:
    """Each case with its outcome, as it ends. Dask gives a lost worker's cases to the others.

    Only a few more cases than there are threads are handed over at a time, which bounds the memory.
    """
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    waiting = iter(cases)
    running: dict[Any, Case] = {}
    ended: queue.Queue[Any] = queue.Queue()
    sweep_id = uuid.uuid4().hex
    with _client(scheduler, workers or cores) as client, ExitStack() as cleanup:
        cleanup.callback(abandon, sweep_id)
        while True:
            for case in islice(waiting, max(2 * _slots(client) + 1 - len(running), 0)):
                options = case.pane_model, case.period
                future = client.submit(run_case, *case.inputs, options, finish, sweep_id, pure=False)
                future.add_done_callback(ended.put)
                running[future] = case
            if not running:
                return
            try:
                future = ended.get(timeout=_NO_WORKERS_TIMEOUT_S)
            except queue.Empty:
                if _slots(client):
                    continue
                yield from ((case, "the cluster has no workers.") for case in [*running.values(), *waiting])
                return
            try:
                outcome = future.result()
            except Exception as error:  # the workers died on it again and again, or lack the package
                outcome = f"{type(error).__name__}: {error}"
            yield running.pop(future), outcome
