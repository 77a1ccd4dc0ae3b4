"""Running cases on Dask: this machine's cores, or a cluster that is already up."""

import logging
import os
import queue
import time
import uuid
from asyncio import CancelledError
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from ...errors import InputError
from .cases import Case, Outcome, abandon, run_case

_CONNECT_TIMEOUT_S = 10
_NO_WORKERS_TIMEOUT_S = 120
_SILENCE_TIMEOUT_S = 60  # a scheduler whose machine has vanished closes no connection
_POLL_S = 1  # on Windows a long wait would hold off Ctrl-C
_SCHEDULER_LOST = "the cluster's scheduler stopped answering before this case ended. Run the sweep again to finish it."


class _ClusterLostError(Exception):
    """No more cases can end."""


@contextmanager
def _client(scheduler: str | None, workers: int) -> Iterator[Any]:
    """Locally the workers are threads, as each case's work is done by its own EnergyPlus processes."""
    from distributed import Client, LocalCluster

    with ExitStack() as cleanup:
        # Dask logs a lost connection with tracebacks. The cases' rows will say it.
        for log in map(logging.getLogger, ("distributed", "distributed.client")):
            cleanup.callback(log.setLevel, log.level)
            log.setLevel(logging.CRITICAL)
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
                f"no Dask scheduler answers at '{scheduler}' ({error}). Check that it runs, and give tcp://HOST:PORT."
            ) from None
        try:
            yield client
        finally:
            with suppress(OSError, CancelledError):  # nothing is left to say goodbye to
                client.close(timeout=_CONNECT_TIMEOUT_S)  # type: ignore[no-untyped-call]


def _slots(client: Any) -> int:
    """The threads of all workers."""
    try:
        if client.status == "running":
            return sum(client.nthreads(callback_timeout=_SILENCE_TIMEOUT_S).values())
    except Exception as error:  # Dask has many kinds for a connection that is gone
        raise _ClusterLostError(_SCHEDULER_LOST) from error
    raise _ClusterLostError(_SCHEDULER_LOST)


def _outcome(client: Any, future: Any) -> Outcome:
    try:
        return future.result(timeout=_NO_WORKERS_TIMEOUT_S)
    except (Exception, CancelledError) as error:  # the workers died on it again and again, or lack the package
        _slots(client)  # unless it is the scheduler that has gone
        return Outcome(f"a worker could not finish this case ({type(error).__name__}: {error}).")


def _as_they_end(client: Any, cases: Sequence[Case], sweep_id: str) -> Iterator[tuple[Case, Outcome]]:
    """Only a few more cases than there are threads are handed over at a time, which bounds the memory."""
    waiting = deque(cases)
    running: dict[Any, Case] = {}
    ended: queue.Queue[Any] = queue.Queue()
    had_workers_at = time.monotonic()
    while waiting or running:
        if slots := _slots(client):
            had_workers_at = time.monotonic()
        elif time.monotonic() - had_workers_at > _NO_WORKERS_TIMEOUT_S:
            raise _ClusterLostError("the cluster has no workers. Start one, and run the sweep again to finish it.")
        while waiting and len(running) <= 2 * slots:
            case = waiting.popleft()
            try:
                future = client.submit(run_case, *case.inputs, case.options, sweep_id, pure=False)
                future.add_done_callback(ended.put)
            except Exception:
                _slots(client)
                raise
            running[future] = case
        with suppress(queue.Empty):
            future = ended.get(timeout=_POLL_S)
            yield running.pop(future), _outcome(client, future)


def run_cases(cases: Sequence[Case], scheduler: str | None, workers: int | None) -> Iterator[tuple[Case, Outcome]]:
    """Each case with its outcome, as it ends. Dask gives a lost worker's cases to the others.

    If the scheduler is lost, or all the workers, the cases that are left end with that as their cause.
    """
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    left = {case.folder: case for case in cases}
    sweep_id = uuid.uuid4().hex
    with _client(scheduler, workers or cores) as client:
        try:
            for case, outcome in _as_they_end(client, cases, sweep_id):
                yield left.pop(case.folder), outcome
        except _ClusterLostError as error:
            yield from ((case, Outcome(str(error))) for case in left.values())
        finally:
            abandon(sweep_id)
