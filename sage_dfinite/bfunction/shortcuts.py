"""
Theorems that give a Bernstein-Sato polynomial from smaller ones, or with no basis in a Weyl algebra.

Each function checks its hypotheses, and returns ``None`` if they fail. ``roots_of`` answers for the parts:
globally, or at the origin if that is where the question is asked.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from math import prod
from typing import TypeVar

from sage.rings.integer import Integer

from sage_dfinite.bfunction.brieskorn import semi_quasi_homogeneous_roots
from sage_dfinite.bfunction.function import Function, Roots
from sage_dfinite.bfunction.weights import has_euler_field, positive_weights

Item = TypeVar("Item")


def _in_separate_variables(items: Iterable[tuple[Item, Sequence[int]]]) -> list[list[Item]]:
    """Group items, each given with its degrees in the variables, so that no two groups share a variable."""
    groups: list[tuple[set[int], list[Item]]] = []
    for item, degrees in items:
        variables = {i for i, degree in enumerate(degrees) if degree}
        met = [group for group in groups if group[0] & variables]
        groups = [group for group in groups if not group[0] & variables]
        groups.append((variables.union(*(group[0] for group in met)), [item, *(x for group in met for x in group[1])]))
    return [members for _, members in groups]


def one_variable(f: Function) -> Roots | None:
    """A zero of multiplicity ``m`` has the roots ``-1/m, ..., -1``."""
    if f.n > 1:
        return None
    multiplicities = f.exponents[0] if len(f.terms) == 1 else {m for _, m in f.factors}
    return Counter({Integer(j) / m for m in multiplicities for j in range(1, m)})


def separate_sum(f: Function, roots_of: Callable[[Function], Roots]) -> Roots | None:
    """
    The theorem of Thom and Sebastiani, in M. Saito's form: for ``g(x) + h(y)``, where a vector field takes ``h``
    to ``h``, the roots add, and multiplicities ``m`` and ``n`` give ``m + n - 1``.
    """
    groups = _in_separate_variables((key, key[:f.n]) for key in f.terms if any(key))
    for group in groups if len(groups) > 1 else ():
        if has_euler_field([key[:f.n] for key in group]):
            rest = roots_of(Function.of(f.signature, {key: c for key, c in f.terms.items() if key not in group}))
            total: Roots = Counter()
            for alpha, m in roots_of(Function.of(f.signature, {key: f.terms[key] for key in group})).items():
                total |= Counter({alpha + beta: m + n - 1 for beta, n in rest.items()})
            return total
    return None


def separate_product(f: Function, roots_of: Callable[[Function], Roots]) -> Roots | None:
    """The polynomial of ``g(x)*h(y)`` is the product of those of ``g`` and ``h``."""
    if not _may_split(f):
        return None
    skipped = f.ring.parameter_count
    groups = _in_separate_variables((g**m, g.degrees()[skipped:]) for g, m in f.factors)
    if len(groups) == 1:
        return None
    return sum((roots_of(f.from_flat(prod(group))) for group in groups), Counter({Integer(1) / 1: len(groups) - 1}))


def _may_split(f: Function) -> bool:
    """A test that spares factoring: in such a product, two variables take their exponents independently."""
    first, *others = zip(*f.exponents, strict=True)
    return any(len(set(zip(first, other, strict=True))) == len(set(first)) * len(set(other)) for other in others)


def one_singular_point(f: Function) -> Roots | None:
    """If the origin is the only singular point of ``f = 0``, the global polynomial is the local one there."""
    found = semi_quasi_homogeneous_roots(f) if min(map(sum, f.exponents)) > 1 else None
    if found is None:
        return None
    roots, milnor_number = found
    if positive_weights(f.exponents) or f.singular_ideal.is_supported_at_origin(milnor_number):
        return roots
    return None
