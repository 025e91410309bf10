"""One ordered map, in this process, over local processes, or on a Dask cluster."""

from __future__ import annotations

import threading
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from ._errors import InputError, require_count
from ._interrupts import children_deaf_to_ctrl_c, uninterrupted

Result = TypeVar("Result")
MOST_JOBS = 1024
_SECONDS_TO_CONNECT, _SECONDS_WITHOUT_WORKERS = 10, 120
_MOST_GROWTH = 4 * 10**9  # bytes, of one worker
_TASKS_AHEAD = 8  # for each worker; more would only hold memory


@dataclass(frozen=True)
class Workers:
    """Where tasks run: here, in processes or on a cluster. The results never depend on that."""

    jobs: int = 1
    scheduler: str | None = None

    def __post_init__(self) -> None:
        require_count(self.jobs, "jobs", 1, MOST_JOBS)
        if self.scheduler is not None and not isinstance(self.scheduler, str):
            raise InputError("must be an address, such as tcp://host:8786", "scheduler")
        if self.scheduler is not None and self.jobs != 1:
            raise InputError("cannot be combined with a scheduler, whose cluster has its own workers", "jobs")

    @property
    def is_alone(self) -> bool:
        return self.jobs == 1 and self.scheduler is None

    def run(self, tasks: Iterable[Callable[[], Result]]) -> Generator[Result, None, None]:
        """Closing the generator stops the tasks that are left."""
        if self.is_alone:
            return (task() for task in tasks)
        return self._in_processes(tasks) if self.scheduler is None else self._on_the_cluster(tasks)

    def _in_processes(self, tasks: Iterable[Callable[[], Result]]) -> Generator[Result, None, None]:
        """Ctrl-C reaches this process alone, which then ends the workers."""
        import joblib
        from joblib.externals.loky.backend import resource_tracker

        pool = joblib.Parallel(
            self.jobs,
            "loky",
            return_as="generator",
            batch_size=1,
            max_nbytes=None,
            pre_dispatch=_TASKS_AHEAD * self.jobs,
        )
        try:
            with _quiet_manager(), ExitStack() as cleanup:
                with uninterrupted():
                    resource_tracker.ensure_running()  # starting it later would unblock Ctrl-C
                    with children_deaf_to_ctrl_c():
                        results = pool(joblib.delayed(_call_in_a_lasting_worker)(task) for task in tasks)
                    cleanup.callback(_abandon, results)
                for result in results:  # noqa: UP028, since `yield from` would close the results before `_abandon`
                    yield result
        except BrokenExecutor:
            raise InputError("a worker process died, perhaps for lack of memory; try fewer", "jobs") from None

    def _client(self) -> Any:
        try:
            import distributed
            from distributed.comm.addressing import get_address_host
        except ImportError:
            raise InputError("needs Dask; install horoball[cluster]", "scheduler") from None
        try:
            get_address_host(str(self.scheduler))  # a client with a malformed address hangs at exit
            return distributed.Client(self.scheduler, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {self.scheduler}: {error}", "scheduler") from None

    def _on_the_cluster(self, tasks: Iterable[Callable[[], Result]]) -> Generator[Result, None, None]:
        """The scheduler gives the tasks of a lost worker to another."""
        with self._client() as client:
            pending: deque[Any] = deque()
            for task in tasks:
                pending.append(client.submit(_call, task, pure=False))
                if len(pending) >= _TASKS_AHEAD * max(1, len(client.nthreads())):
                    yield self._result(client, pending.popleft())
            while pending:
                yield self._result(client, pending.popleft())

    def _result(self, client: Any, future: Any) -> Any:
        """Wait for a result, but not for ever as Dask would on a cluster without workers."""
        from distributed import KilledWorker

        idle = 0
        while idle < _SECONDS_WITHOUT_WORKERS:
            try:
                return future.result(timeout=1)
            except (KilledWorker, CancelledError) as error:
                raise InputError(f"the cluster did not finish a task: {str(error)[:200]}", "scheduler") from None
            except TimeoutError:
                if future.status == "error":
                    raise
                idle = 0 if client.nthreads() else idle + 1
        raise InputError(f"the cluster has had no worker for {idle} seconds", "scheduler")


@contextmanager
def _quiet_manager() -> Iterator[None]:
    """After loky has killed its workers, its managing thread may look up a task that it has just dropped."""
    previous = threading.excepthook

    def hook(failure: threading.ExceptHookArgs) -> None:
        if not (failure.exc_type is KeyError and failure.thread and failure.thread.name == "ExecutorManagerThread"):
            previous(failure)

    threading.excepthook = hook
    try:
        yield
    finally:
        if threading.excepthook is hook:
            threading.excepthook = previous


def _abandon(results: Generator[Any, None, None]) -> None:
    """Close the results quietly. If tasks are left, joblib kills the workers, and warns of the wasted work."""
    with uninterrupted(), warnings.catch_warnings(action="ignore", category=UserWarning):
        results.close()


def _call_in_a_lasting_worker(task: Callable[[], Result]) -> Result:
    """loky takes a worker that has grown by 300 MB for a leak, and replaces it. Ours grow by caches that they need."""
    from joblib.externals.loky import process_executor

    process_executor._MAX_MEMORY_LEAK_SIZE = _MOST_GROWTH
    return task()


def _call(task: Callable[[], Result]) -> Result:
    return task()
