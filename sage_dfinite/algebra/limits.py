"""Estimates that refuse an oversized product or power in typed input before it is computed."""

from __future__ import annotations

from math import comb, log2, prod
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ

from sage_dfinite.algebra.signature import Signature, Terms

MAX_EXPONENT = 10**9
MAX_WORK = 2 * 10**7  # products of two terms with short coefficients, for one text
WORK_PER_NODE = 100  # so that no text is refused for its length alone
HOPELESS_WORK = 10**18  # the only limit on arithmetic with operators
_BITS_PER_STEP = 1000


class _Size(NamedTuple):
    terms: int  # counting the terms within the scalars
    bits: float  # of the largest number
    degrees: list[int]  # in the letters, then in the generators of the scalars
    total_degree: int
    fractional: bool


def _bits(number: Any) -> float:
    if number.parent() is QQ:
        return log2(int(number.height()))
    growth = max(map(_bits, number.parent().polynomial().list())) + 1 if any(number.list()[1:]) else 0
    return max(map(_bits, number.list())) + growth


def _size(signature: Signature, terms: Terms) -> _Size:
    if not signature.scalar_names:
        keys, numbers, fractional = list(terms), list(terms.values()), False
    else:
        parts = [(key, c.numerator()) for key, c in terms.items()]
        parts += [(key, c.denominator()) for key, c in terms.items() if not c.denominator().is_constant()]
        keys = [key + tuple(e) for key, part in parts for e in part.exponents()]
        numbers = [number for _, part in parts for number in part.coefficients()]
        numbers += [c.denominator().lc() for c in terms.values()]
        fractional = len(parts) > len(terms)
    degrees = [int(max(column)) for column in zip(*keys, strict=True)]
    return _Size(len(keys), max(map(_bits, numbers)), degrees, int(max(map(sum, keys))), fractional)


def _commutations(signature: Signature, left: _Size, right: _Size) -> list[int]:
    """Bound, for each variable, how often Leibniz's rule applies in the product of two terms."""
    counts = []
    for i in range(signature.n):
        order, degree = left.degrees[signature.n + i], right.degrees[i]
        if i in signature.inverted:
            degree = right.degrees[signature.width + len(signature.parameters) + signature.inverted.index(i)]
            if degree and right.fractional:
                degree, order = (order * (1 + order * degree) ** min(right.terms - 1, len(signature.scalar_names)),) * 2
        counts.append(min(order, degree))
    return counts


def _work(products: int, bits: float) -> int:
    return products * (1 + int(bits) // _BITS_PER_STEP)


class Budget:
    """The work that the products and powers of one text may still take."""

    def __init__(self, signature: Signature) -> None:
        self.signature = signature
        self.remaining = MAX_WORK

    def _spend(self, work: int, what: str) -> None:
        self.remaining -= work
        if self.remaining < 0:
            raise OverflowError(
                f"this {what} is too large: expanding a text may take {MAX_WORK} products of terms; "
                "compute with operators instead, which may take far more"
            )

    def _is_plain_monomial(self, terms: Terms) -> bool:
        """Tell whether an operator is a product of letters in which no derivation meets its variable."""
        n, (key, c) = self.signature.n, next(iter(terms.items()))
        return len(terms) == 1 and c.is_one() and not any(map(min, key[n : 2 * n], key))

    def product(self, left: Terms, right: Terms) -> None:
        """Pay for ``left * right``."""
        if left and right:
            a, b = _size(self.signature, left), _size(self.signature, right)
            counts = _commutations(self.signature, a, b)
            bits = a.bits + b.bits + sum(counts) * (a.total_degree + b.total_degree).bit_length()
            self._spend(_work(a.terms * b.terms * prod(count + 1 for count in counts), bits), "product")

    def power(self, base: Terms, exponent: int) -> None:
        """Pay for ``base^exponent``."""
        if exponent > MAX_EXPONENT:
            raise OverflowError(f"this power is too large: an exponent in a text is limited to {MAX_EXPONENT}")
        self._spend(self.power_work(base, exponent), "power")

    def power_work(self, base: Terms, exponent: int) -> int:
        """Estimate the work for ``base^exponent``."""
        if not base or exponent < 2 or self._is_plain_monomial(base):
            return 0
        size = _size(self.signature, base)
        counts = _commutations(self.signature, size, size)
        degree = exponent * size.total_degree
        bits = exponent * (size.bits + log2(size.terms) + sum(counts) * degree.bit_length())
        if size.terms == 1 and not any(counts):
            return _work(200, bits)
        used = [d for d in size.degrees if d]
        terms = min(prod(exponent * d + 1 for d in used), comb(degree + len(used), len(used)))
        if min(exponent, size.terms) < 100:
            choices = comb(exponent + size.terms - 1, exponent)
            terms = min(terms, choices * prod(exponent * count + 1 for count in counts))
        return _work(exponent * terms * size.terms * prod(count + 1 for count in counts) // 2, bits)


def check_power(signature: Signature, base: Terms, exponent: int) -> None:
    """Refuse a power of an operator that no machine could compute."""
    # Past 10^100 the estimate's floating-point numbers could overflow.
    if Budget(signature).power_work(base, min(exponent, 10**100)) > HOPELESS_WORK:
        raise OverflowError("this power is too large to fit in any memory: use a smaller exponent")
