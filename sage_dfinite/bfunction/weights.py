"""Weights for which a set of monomials has one degree."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, product
from math import gcd

from sage.libs.pari import pari

from sage_dfinite.algebra.signature import Key

MOST_TRIES = 200


def weigh(weights: Sequence[int], exponent: Sequence[int]) -> int:
    return sum(w * e for w, e in zip(weights, exponent, strict=False))


def _solutions(exponents: Sequence[Key]) -> list[list[int]]:
    """A basis of the vectors ``(degree, weights...)``, each with one free entry, which is positive."""
    entries = [entry for exponent in exponents for entry in (-1, *exponent)]
    kernel = pari.matrix(len(exponents), len(exponents[0]) + 1, entries).matker()
    basis = [[int(entry) for entry in column / column.content()] for column in kernel]
    return [vector if next(filter(None, reversed(vector))) > 0 else [-entry for entry in vector] for vector in basis]


def has_euler_field(exponents: Sequence[Key]) -> bool:
    """Whether some weights, of any sign, give all the monomials one degree that is not zero."""
    return any(vector[0] for vector in _solutions(exponents))


def positive_weights(exponents: Sequence[Key]) -> tuple[int, ...] | None:
    """Small positive weights that give all the monomials one degree, if a short search finds any."""
    if len({sum(exponent) for exponent in exponents}) == 1:
        return (1,) * len(exponents[0])
    basis = _solutions(exponents)
    found = []
    for multiples in islice(product(range(1, 5), repeat=len(basis)), MOST_TRIES if basis else 0):
        vector = [weigh(multiples, entries) for entries in zip(*basis, strict=True)]
        if min(vector) > 0:
            found.append([entry // gcd(*vector) for entry in vector])
    return tuple(min(found)[1:]) if found else None


def principal_weights(exponents: Sequence[Key]) -> Iterator[tuple[int, ...]]:
    """
    Positive weights whose lowest monomials could have an isolated singularity.

    For that, each variable needs a lowest monomial that is a power of it, times at most one other variable.
    """
    n = len(exponents[0])
    choices = []
    for i in range(n):
        near_axis: dict[Key, Key] = {}
        for exponent in sorted(exponents, reverse=True, key=sum):
            if exponent[i] and sum(exponent) - exponent[i] <= 1:
                near_axis[(*exponent[:i], *exponent[i + 1:])] = exponent
        choices.append([near_axis[rest] for rest in sorted(near_axis, key=sum)])
    seen = set()
    for chosen in islice(product(*choices), MOST_TRIES):
        weights = positive_weights(chosen)
        if weights and weights not in seen and weigh(weights, chosen[0]) == min(weigh(weights, e) for e in exponents):
            seen.add(weights)
            yield weights
