"""A line that shows how far long work has come."""

from __future__ import annotations

import sys
import time

# Shorter work shows nothing.
QUIET_SECONDS = 1.0


def is_watched() -> bool:
    """Whether this is a terminal or a notebook, and not a log."""
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


class ProgressLine:
    def __init__(self, label: str) -> None:
        self._label = label
        self._start = time.monotonic()
        self._shown = ""

    def __call__(self, share: float) -> None:
        text = f"{self._label}: {share:4.0%}"
        if text != self._shown and time.monotonic() - self._start >= QUIET_SECONDS:
            self._shown = text
            print(f"\r{text}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._shown:
            print(f"\r{' ' * len(self._shown)}\r", end="", file=sys.stderr, flush=True)
