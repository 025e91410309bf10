"""Ctrl-C and SIGTERM end a command quietly, once its workers and its drafts are gone."""

import math
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from horoball._internal.processes import STOPPING_SIGNALS

_SECONDS_BETWEEN_INTERRUPTS = 1  # a signal that follows sooner is ignored


class _Stop:
    def __init__(self) -> None:
        self.number, self._raised_at = 0, -math.inf

    def handle(self, number: int, _: Any) -> None:
        is_cleaning_up = isinstance(sys.exception(), KeyboardInterrupt)
        if not is_cleaning_up and time.monotonic() - self._raised_at >= _SECONDS_BETWEEN_INTERRUPTS:
            self.number, self._raised_at = number, time.monotonic()
            raise KeyboardInterrupt

    def report_unraisable(self, unraisable: Any) -> None:
        """Python drops an interrupt that lands in a finaliser or a callback, so it is sent again."""
        if not self.number:
            sys.__unraisablehook__(unraisable)
        elif unraisable.exc_type is KeyboardInterrupt:
            again = threading.Timer(_SECONDS_BETWEEN_INTERRUPTS, os.kill, [os.getpid(), self.number])
            again.daemon = True
            again.start()


@contextmanager
def stopping_quietly() -> Iterator[None]:
    """For the whole life of a process. After a signal, the exit status is 128 plus its number."""
    stop = _Stop()
    sys.unraisablehook = stop.report_unraisable
    try:
        try:
            for number in STOPPING_SIGNALS:
                if signal.getsignal(number) is not signal.SIG_IGN:  # a shell ignores Ctrl-C for a background job
                    signal.signal(number, stop.handle)
            yield
        finally:
            for number in STOPPING_SIGNALS:
                signal.signal(number, signal.SIG_IGN)  # all that is left is to let idle workers go
    finally:
        if stop.number:  # whichever exception the interrupt has become on its way here
            sys.exit(128 + stop.number)
