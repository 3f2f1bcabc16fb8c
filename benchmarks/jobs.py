"""The jobs that several suites time: the package's call and the peers' scripts, with answers in one form."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from benchmarks.peers import MACAULAY2, SINGULAR, Script
from sage_dfinite import WeylAlgebra, bernstein_sato_polynomial

Work = tuple[Callable[[], Any], Callable[[Any], Any]]

# bfctAnn and bernstein give the roots and their multiplicities.
SINGULAR_PRODUCT = """proc factored(list L) { string text = "1";
  for (int k = 1; k <= ncols(L[1]); k++) { text = text + "*(s-(" + string(L[1][k]) + "))^" + string(L[2][k]); }
  return(text); }"""

SINGULAR_LEADS = """proc leads(ideal G) { G = simplify(lead(G), 2 + 32); string text;
  for (int k = 1; k <= ncols(G); k++) { text = text + "{" + string(leadexp(G[k])) + "}"; }
  return(text); }"""


def monic(polynomial: Any, names: str = "s") -> str:
    """A polynomial, or its text, up to a constant factor."""
    coefficient = WeylAlgebra(names)(str(polynomial)).monomial_coefficients().popitem()[1]
    return str(coefficient / coefficient.lc())


def _names(f: str) -> str:
    """The variables in their customary order, on which the peers' times depend."""
    return ",".join(name for name in "xyzw" if name in f)


def _polynomial(f: str) -> Any:
    return WeylAlgebra(_names(f))(f).monomial_coefficients().popitem()[1]


def b_function(f: str, proof: bool = True, local: bool = False) -> Work:
    """The global Bernstein-Sato polynomial, or the local one at the origin."""
    polynomial = _polynomial(f)
    point = [0] * polynomial.parent().ngens() if local else None
    return lambda: bernstein_sato_polynomial(polynomial, point, proof=proof), monic


def _singular_b_function(f: str, library: str, order: str, procedure: str) -> Script:
    setup = f'LIB "{library}"; {SINGULAR_PRODUCT}\nring R = 0, ({_names(f)}), {order}; poly F = {_polynomial(f)};'
    return Script(SINGULAR, setup, f"list L = {procedure}(F);", "factored(L)", monic)


def peers_b_function(f: str) -> list[Script]:
    return [
        _singular_b_function(f, "bfun.lib", "dp", "bfctAnn"),
        Script(MACAULAY2, f"R = QQ[{_names(f)}]; F = {f};", "B = globalBFunction F;", "B", monic),
    ]


def peers_local_b_function(f: str, isolated: bool) -> list[Script]:
    general = Script(MACAULAY2, f"R = QQ[{_names(f)}]; F = {f};", "B = localBFunction(F, ideal vars R);", "B", monic)
    return [_singular_b_function(f, "gmssing.lib", "ds", "bernstein")] * isolated + [general]


def _leading_exponent(operator: Any) -> tuple[int, ...]:
    exponents = [(*x, *d) for d, c in operator.monomial_coefficients().items() for x in c.exponents()]
    return tuple(map(int, max(exponents, key=lambda e: (sum(e), [-k for k in reversed(e)]))))


def _read_exponents(text: str) -> list[tuple[int, ...]]:
    return sorted({tuple(map(int, group.split(","))) for group in re.findall(r"\{([0-9, ]+)\}", text)})


def basis(system: Callable[[], Any], proof: bool = True) -> Work:
    """The degrevlex basis; the answer is the set of its leading exponents."""
    S = system()
    return lambda: S.groebner_basis(proof=proof), lambda elements: sorted(map(_leading_exponent, elements))


def peers_basis(system: Callable[[], Any]) -> list[Script]:
    S = system()
    return [
        Script(SINGULAR, f"{SINGULAR_LEADS}\n{S.export('singular')}", "ideal G = slimgb(I);", "leads(G)",
               _read_exponents),
        Script(MACAULAY2, S.export("macaulay2"), "G = gens gb I;",
               "apply(first entries G, P -> first exponents leadTerm P)", _read_exponents),
    ]


def rank(system: Callable[[], Any], proof: bool = True) -> Work:
    S = system()
    return lambda: S.holonomic_rank(proof=proof), int


def peers_rank(system: Callable[[], Any]) -> list[Script]:
    S = system()
    return [
        Script(SINGULAR, f'LIB "dmodloc.lib";\n{S.export("singular")}', "int N = holonomicRank(I);", "N", int),
        Script(MACAULAY2, S.export("macaulay2"), "N = holonomicRank I;", "N", int),
    ]
