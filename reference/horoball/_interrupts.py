"""Steps that Ctrl-C must not cut short."""

import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

STOPPING_SIGNALS = (signal.SIGINT, signal.SIGTERM)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Put off Python's handlers of the stopping signals until the block ends. They run in the main thread only."""
    caught: list[int] = []
    try:
        with ExitStack() as handlers:
            for number in STOPPING_SIGNALS:
                if threading.current_thread() is threading.main_thread() and callable(signal.getsignal(number)):
                    handlers.callback(signal.signal, number, signal.signal(number, lambda own, _: caught.append(own)))
            yield
    finally:
        if caught:
            signal.raise_signal(caught[0])


@contextmanager
def children_deaf_to_ctrl_c() -> Iterator[None]:
    """Processes started in this block never get SIGINT, which a terminal sends to a whole process group."""
    if not hasattr(signal, "pthread_sigmask"):  # Windows
        yield
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # starting it later would unblock the signal
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
