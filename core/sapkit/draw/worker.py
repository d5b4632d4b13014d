"""Draws figures in a second process while the first computes the tables.

The helper is started as a plain command, so it needs neither fork nor a guard in the user's script.
"""

from __future__ import annotations

import gc
import os
import pickle
import subprocess
import sys
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any

from sapkit.draw.pictures import Picture, draw
from sapkit.exhibit.charts import OwnChart

_WORTH_A_PROCESS = 3  # figures
_COMMAND = "import sys; sys.path[:] = sys.argv[1:]; from sapkit.draw.worker import serve; serve()"


class DrawingQueue:
    """Whatever the helper has not drawn, for any reason, is drawn here when it is collected."""

    def __init__(self, figures: int) -> None:
        self._orders: dict[str, tuple[Any, ...]] = {}
        self._done: dict[str, Picture] = {}
        self._waiting: SimpleQueue[str] = SimpleQueue()
        self._feeder = Thread(target=self._feed, daemon=True)
        self._helper: subprocess.Popen[bytes] | None = None
        if figures >= _WORTH_A_PROCESS and (os.cpu_count() or 1) > 1 and not getattr(sys, "frozen", False):
            with suppress(OSError):
                pipes: dict[str, Any] = {
                    "stdin": subprocess.PIPE,
                    "stdout": subprocess.PIPE,
                    "stderr": subprocess.DEVNULL,
                }
                self._helper = subprocess.Popen([sys.executable, "-c", _COMMAND, *sys.path], **pipes)
                self._feeder.start()

    def order(self, name: str, *arguments: Any) -> None:
        """The arguments are those of `draw`."""
        self._orders[name] = arguments
        if not isinstance(arguments[0], OwnChart):  # the helper cannot import a plugin's function
            self._waiting.put(name)

    def finish(self) -> None:
        """Shares the figures that are still waiting with the helper."""
        with suppress(Empty):
            while name := self._waiting.get_nowait():
                with suppress(Exception):  # `collect` raises it again, for this figure alone
                    self._done[name] = draw(*self._orders[name])
        self._waiting.put("")
        if self._helper:
            self._feeder.join()

    def collect(self, name: str) -> Picture:
        return self._done.get(name) or draw(*self._orders[name])

    def close(self) -> None:
        self._waiting.put("")
        if self._helper:
            with suppress(OSError), self._helper:
                self._helper.kill()
                self._feeder.join()

    def _feed(self) -> None:
        assert self._helper and self._helper.stdin and self._helper.stdout
        with suppress(OSError, EOFError, ValueError, pickle.PickleError):
            while name := self._waiting.get():
                self._helper.stdin.write(pickle.dumps(self._orders[name]))
                self._helper.stdin.flush()
                self._done[name] = pickle.load(self._helper.stdout)


def serve() -> None:
    import matplotlib.backends.backend_svg
    import matplotlib.figure  # noqa: F401  (loaded while the first process reads the export)

    gc.freeze()
    while True:
        sys.stdout.buffer.write(pickle.dumps(draw(*pickle.load(sys.stdin.buffer))))
        sys.stdout.buffer.flush()
