"""The process's entry point: what must be settled before anything slow is imported."""

import gc
import os
import sys


def run() -> None:
    # The matrices here are tiny, so a pool of threads for them would only cost time and memory.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing makes many objects and no garbage.
    gc.disable()
    from .cli import main

    gc.freeze()
    gc.enable()
    status = main()
    gc.freeze()
    sys.exit(status)
