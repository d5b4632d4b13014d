"""The `sap` command. Each command imports what it needs when it runs, so that `sap --help` is quick."""

import atexit
import gc
import os
import sys
from contextlib import suppress

from sapkit.cli.commands import main

__all__ = ["main", "start"]
_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3


def start() -> None:
    tune()
    main()


def tune() -> None:
    """Settings for a process that is ours alone. They must precede the import of numpy."""
    # Our matrices are small, so a second BLAS thread only takes the core that draws the figures.
    for variable in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    # A run keeps millions of small objects to its end, and looking for cycles among them took a fifth of its time.
    gc.set_threshold(200_000, 20, 20)
    atexit.register(gc.freeze)
    # A lack of memory is explained once. The cleaning up after it may fail for the same reason.
    sys.unraisablehook = lambda it: None if it.exc_type is MemoryError else sys.__unraisablehook__(it)
    # glibc keeps freed arrays of up to 32 MB for reuse, which adds a quarter to a large run's memory.
    with suppress(AttributeError, OSError):
        if sys.platform == "linux":
            import ctypes

            for option, size in ((_MMAP_THRESHOLD, 1 << 23), (_TRIM_THRESHOLD, 1 << 25)):
                ctypes.CDLL(None).mallopt(option, size)
