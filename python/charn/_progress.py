"""A progress bar on standard error."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable

# Work that ends sooner shows nothing, and a notebook is not flooded.
_PATIENCE = 1.0
_REST = 0.2
_WIDTH = 30


class Bar:
    """Shows how many series are done, and clears its line at the end."""

    def __init__(self, wanted: bool | None) -> None:
        suits = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._is_shown = suits if wanted is None else wanted
        self._due = time.monotonic() + (0 if wanted else _PATIENCE)
        self._line = ""

    def of(self, total: int) -> Callable[[int], None] | None:
        def show(done: int) -> None:
            if time.monotonic() >= self._due:
                self._due = time.monotonic() + _REST
                self._line = f"Analysing [{'#' * (_WIDTH * done // total):{_WIDTH}}] {done:,} of {total:,} series"
                print("\r" + self._line, end="", file=sys.stderr, flush=True)

        return show if self._is_shown and total else None

    def close(self) -> None:
        if self._line:
            print("\r" + " " * len(self._line), end="\r", file=sys.stderr, flush=True)
