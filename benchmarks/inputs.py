"""The polynomials and systems that several suites use. A system is a function that builds it, so none is shared."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

from sage_dfinite import systems

# Parameters without integer relations among them.
FIRST = ("1/3", "2/5", "3/11", "5/13", "4/17", "6/19", "7/23", "8/29", "9/37", "10/41", "11/43", "12/47")
SECOND = ("1/7", "4/5", "2/13", "7/11", "3/19", "5/23", "9/29", "2/31")

APPELL = {f"Appell F{k}": getattr(systems, f"appell_f{k}") for k in (1, 2, 3, 4)}


def reiffen(p: int) -> str:
    return f"x^{p} + y^{p + 1} + x*y^{p}"


@cache
def lauricella(kind: str, n: int) -> Callable[[], Any]:
    """A Lauricella system of the kind A, C or D, with rational parameters."""
    b, c = {"A": (FIRST[:n], SECOND[:n]), "C": ("1/3", SECOND[:n]), "D": (FIRST[:n], "3/7")}[kind]
    return partial(getattr(systems, f"lauricella_f{kind.lower()}"), n, "1/2", b, c)


def monomial_curve(exponents: Sequence[int], beta: Sequence[Any]) -> Callable[[], Any]:
    """The GKZ system of a projective monomial curve."""
    return partial(systems.gkz, [[1] * len(exponents), list(exponents)], beta)
