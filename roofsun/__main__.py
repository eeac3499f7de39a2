"""The `roofsun` program, also run as `python -m roofsun`."""

import atexit
import gc

from roofsun.cli.main import main


def run() -> None:
    # Imports make a million objects that are never garbage. Searching them for cycles, as they are
    # made and again at exit, would keep every other core waiting for a second.
    gc.set_threshold(20_000, 2, 2)
    atexit.register(gc.freeze)
    main()


if __name__ == "__main__":
    run()
