"""Orders on the derivatives of the unknowns, which order the monomials of their series as well."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from sage_dfinite.algebra.reading import read_letters
from sage_dfinite.algebra.signature import Key, Signature
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.kernel.orders import TermOrder, deglex, degrevlex, lex

Exponent = tuple[int, ...]  # one entry for each variable, then a position


def read_order(module: Submodule, order: Any = None) -> TermOrder:
    """Read ``None``, a name, or the derivations from the largest down. The last unknown wins a tie."""
    signature, rank = module.signature, module.rank
    width, letters = signature.width, range(signature.n, 2 * signature.n)
    name = order.name() if hasattr(order, "name") else order
    if order is None:
        chosen = deglex(width, rank, reversed(letters), module.shifts)
    elif isinstance(order, list | tuple):
        chosen = deglex(width, rank, _ranked_derivations(signature, order), module.shifts)
    elif name in ("deglex", "degrevlex"):
        chosen = (deglex if name == "deglex" else degrevlex)(width, rank, letters, module.shifts)
    elif name == "lex":
        chosen = lex(width, rank, letters)
    else:
        raise ValueError("the order must be None, 'deglex', 'degrevlex', 'lex', or a list of the derivations "
                         f"from the largest down, not {order!r}")
    return replace(chosen, priorities=tuple(range(rank)))


def _ranked_derivations(signature: Signature, names: Any) -> list[int]:
    letters = read_letters(signature, names)
    if sorted(letters) != list(range(signature.n, 2 * signature.n)):
        raise ValueError(f"an order given as a list must name each of {', '.join(signature.derivations)} once")
    return letters


def is_graded(order: TermOrder) -> bool:
    """Whether only finitely many exponents lie below any given one."""
    return bool(order.weights)


def term_of(exponent: Exponent) -> Key:
    """The key, in a vector, of the derivative with this exponent."""
    return (0,) * (len(exponent) - 1) + exponent


def exponent_of(term: Key) -> Exponent:
    return term[len(term) // 2:]


def sort_key(order: TermOrder, exponent: Exponent) -> tuple[int, ...]:
    """Under a graded order its first entry is the level: the total degree plus the shift of the unknown."""
    return order.key(term_of(exponent))


def increasing(order: TermOrder, exponents: Any) -> list[Exponent]:
    return sorted(exponents, key=lambda exponent: sort_key(order, exponent))


def raised(exponent: Exponent, i: int, step: int = 1) -> Exponent:
    return (*exponent[:i], exponent[i] + step, *exponent[i + 1:])


def unknowns(n: int, rank: int) -> list[Exponent]:
    """The exponents of the unknowns themselves."""
    return [(*(0,) * n, position) for position in range(rank)]


def exponents_up_to(level: int, n: int, shifts: Sequence[int]) -> list[Exponent]:
    """The set that the paper calls ``N_m^n``, for each unknown."""

    def powers(count: int, degree: int) -> Iterator[tuple[int, ...]]:
        for first in range(degree + 1):
            yield from ((first, *rest) for rest in (powers(count - 1, degree - first) if count > 1 else [()]))

    return [(*u, position) for position, shift in enumerate(shifts) for u in powers(n, level - shift)]
