"""The start of the command, before anything slow is imported."""

import signal


def start() -> None:
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # during the imports, Ctrl-C has nothing to clean up
    from .main import run

    run()


if __name__ == "__main__":
    start()
