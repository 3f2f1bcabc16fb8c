"""The progress bar of long computations."""

from __future__ import annotations

import sys
import threading
import time
from typing import Any

DELAY = 2.0
REFRESH = 0.2

_setting: bool | None = None


def show_progress(show: bool | None = None) -> None:
    r"""
    Choose when a computation that lasts over two seconds shows a progress bar.

    INPUT:

    - ``show`` -- ``True`` for always, ``False`` for never, or ``None`` (the default) for
      interactive use only: at the prompt of a terminal, or in a notebook

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: show_progress(False)
        sage: bernstein_sato_polynomial("x*y")
        s^2 + 2*s + 1
        sage: show_progress(None)
    """
    global _setting
    if show not in (True, False, None):
        raise ValueError(f"show must be True, False or None, not {show!r}")
    _setting = show


def _is_wanted() -> bool:
    if _setting is not None:
        return bool(_setting)
    if getattr(sys.modules.get("sage.doctest"), "DOCTEST_MODE", False):
        return False
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if hasattr(shell, "kernel"):
        return True
    return (shell is not None or hasattr(sys, "ps1")) and sys.stderr.isatty()


class Progress:
    """What one call is doing. The bar appears when the call has lasted long enough."""

    def __init__(self) -> None:
        self.stage, self.degree, self.primes = "starting", 0, 0
        self._started = time.time()
        self._next_draw = time.monotonic() + DELAY
        self._thread = threading.get_ident()
        self._bar: Any = None

    def draw(self) -> None:
        if time.monotonic() < self._next_draw or threading.get_ident() != self._thread:
            return
        self._next_draw = time.monotonic() + REFRESH
        counts = ", ".join(f"{name} {n}" for name, n in (("degree", self.degree), ("primes", self.primes)) if n)
        text = f"{self.stage}: {counts}" if counts else self.stage
        if self._bar is None:
            if not _is_wanted():
                self._next_draw = float("inf")
                return
            from tqdm import tqdm

            self._bar = tqdm(desc=text, bar_format="{desc} [{elapsed}]", leave=False, file=sys.stderr)
            self._bar.start_t = self._started
        self._bar.set_description_str(text)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
