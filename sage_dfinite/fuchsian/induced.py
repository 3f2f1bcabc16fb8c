"""The equations of the boundary values of solutions ``t^exponent * v`` (Oaku 1995, section 5)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import factorial, prod
from typing import Any

from sage_dfinite.algebra.signature import Signature, Vector
from sage_dfinite.fuchsian.derived import kept_with
from sage_dfinite.fuchsian.orders import f_weight
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.kernel import operators

MOST_UNKNOWNS = 1000


def induced_system(basis: Sequence[Vector], signature: Signature, system: Submodule, t: int, exponent: Any,
                   count: int) -> Submodule:
    """
    The system at the generic point of ``t = 0`` for ``Dt^k v_i``, in position ``k*rank + i``, with ``k < count``.

    ``basis`` is adapted to the F-filtration, and no ``exponent + k`` with ``k >= count`` is an exponent. Then ``t``
    is bijective from degree ``k + 1`` to degree ``k`` of the twisted graded module for all these ``k``, so the
    unknowns and the relations of F-order below ``count`` present the whole induced system.
    """
    rank = system.rank
    if count * rank > MOST_UNKNOWNS:
        raise OverflowError(f"an exponent exceeds this one by {count - 1}, so the induced system would have more than "
                            f"{MOST_UNKNOWNS} unknowns: ask for that of a larger exponent")
    boundary = signature.without_variables([t])
    relations = (_relation(vector, signature, rank, t, exponent, k) for vector in basis for k in range(count))
    return presented(kept_with(system, Submodule(boundary, filter(None, relations), count * rank)).rational())


def presented(generic: Submodule) -> Submodule:
    """The reduced basis of a module over ``K(x)``, with its denominators cleared."""
    if generic.is_whole():
        return Submodule.unit_ideal(replace(generic.signature, inverted=()))
    module = Submodule.of_basis(generic.basis()).cleared()
    module.extension = generic if module.signature != generic.signature else None
    return module


def _relation(vector: Vector, signature: Signature, rank: int, t: int, exponent: Any, k: int) -> Vector:
    """The ``k``-th coefficient of a vector applied to ``t^exponent * v``: the paper's ``rho``, after the twist."""
    n, order = signature.n, operators.degree(vector, f_weight(signature, t))
    terms = []
    for key, c in vector.items():
        j = k - order + key[n + t] - key[t]
        if j >= 0 and (factor := prod((exponent + j - i for i in range(key[n + t])), start=c)):
            terms.append(((*key[:t], *key[t + 1:n + t], *key[n + t + 1:-1], j * rank + key[-1]), factor / factorial(j)))
    return operators.collect(terms)
