"""The F-filtration along ``t = 0`` and the orders that refine it (Oaku 1995, section 2)."""

from __future__ import annotations

from sage_dfinite.algebra.reading import v_weight
from sage_dfinite.algebra.signature import Signature
from sage_dfinite.groebner.basis import default_order, free_letters
from sage_dfinite.kernel.orders import TermOrder, indicator, lex


def f_weight(signature: Signature, t: int) -> tuple[int, ...]:
    """The weight whose degree is the F-order."""
    return v_weight(signature, [t])


def tangential(signature: Signature, t: int) -> list[int]:
    """The letters of the derivations along the hyperplane."""
    return [signature.n + i for i in range(signature.n) if i != t]


def fr_order(signature: Signature, t: int, rank: int = 1) -> TermOrder:
    """Compare the F-order, the order in the tangential derivations, that in ``Dt``, and then lexicographically."""
    derivations = tangential(signature, t)
    letters = [*derivations, *(letter for letter in free_letters(signature) if letter not in derivations)]
    return _by_symbol(lex(signature.width, rank, letters), signature, t)


def fd_order(signature: Signature, t: int, rank: int = 1) -> TermOrder:
    """The FR-order, with ties won by the monomial of least degree in the tangential variables."""
    variables = [i for i in range(signature.n) if i != t]
    order = lex(signature.width, rank).refining(-weight for weight in indicator(signature.width, variables))
    for derivation in reversed(tangential(signature, t)[:-1]):
        order = order.eliminating([derivation])
    return _by_symbol(order, signature, t)


def _by_symbol(order: TermOrder, signature: Signature, t: int) -> TermOrder:
    return order.eliminating([signature.n + t]).eliminating(tangential(signature, t)).refining(f_weight(signature, t))


def symbol_order(signature: Signature, t: int, rank: int = 1) -> TermOrder:
    """The part of the FR-order that the theory needs, with ties broken in the cheapest way."""
    return _by_symbol(default_order(signature, rank), signature, t)
