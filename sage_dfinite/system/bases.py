"""Groebner bases of a system, and what is read from them."""

from __future__ import annotations

from dataclasses import replace
from math import lcm
from typing import Any

from sage_dfinite.algebra.reading import read_letters, read_weight
from sage_dfinite.algebra.scalars import polynomial_of
from sage_dfinite.algebra.transport import row_of
from sage_dfinite.computation import computation
from sage_dfinite.groebner.basis import free_letters
from sage_dfinite.groebner.filtered import ALGORITHMS
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.kernel import orders
from sage_dfinite.system.core import SystemCore


def integer_weight(module: Submodule, weight: Any) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Read a weight; return it on every letter, and the shifts, both scaled so that they are integers."""
    signature = module.signature
    weights = [*read_weight(signature, weight), *(0,) * len(signature.central)]
    for i in signature.inverted:
        if weights[i] or weights[signature.n + i] < 0:
            raise ValueError(f"{signature.variables[i]} lies in the coefficient field, so its weight must be 0")
    scale = lcm(*(1 if isinstance(w, int) else int(w.denominator()) for w in weights))
    return tuple(int(w * scale) for w in weights), tuple(shift * scale for shift in module.shifts)


def _read_order(module: Submodule, order: Any, shifts: tuple[int, ...] | None) -> orders.TermOrder:
    signature, rank = module.signature, module.rank
    letters = free_letters(signature)
    if isinstance(order, list | tuple):
        groups = [read_letters(signature, group) for group in order]
        named = [letter for group in groups for letter in group]
        if len(set(named)) != len(named):
            raise ValueError("a letter occurs twice in the blocks of the order")
        rest = [letter for letter in letters if letter not in named]
        return orders.blocks(signature.width, [*groups, rest] if rest else groups, rank)
    name = order.name() if hasattr(order, "name") else order
    if name == "degrevlex":
        return orders.degrevlex(signature.width, rank, letters, shifts)
    if name == "deglex":
        return orders.deglex(signature.width, rank, letters, shifts)
    if name == "lex":
        return orders.lex(signature.width, rank, letters)
    raise ValueError(f"the order must be 'degrevlex', 'deglex', 'lex' or a list of blocks of letters, not {order!r}")


class Bases(SystemCore):
    def groebner_basis(self, order: Any = "degrevlex", weight: Any = None, *, algorithm: str | None = None,
                       position_first: bool = False, proof: bool | None = None, executor: Any = None) -> list[Any]:
        r"""
        Return the reduced, monic Gröbner basis, by increasing leading term.

        INPUT:

        - ``order`` -- ``"degrevlex"``, ``"deglex"`` or ``"lex"``, with ``x > y > Dx > Dy``; or a list of
          blocks of letters, each in degrevlex, the first deciding first and unnamed letters last
        - ``weight`` -- compared before ``order``: `n` numbers `w` mean `-w` on the variables and `w` on the
          derivations; `2n` numbers `(u, v)` need `u + v \geq 0`
        - ``algorithm`` -- for a weight that gives no well-order: ``"degree"`` homogenizes in total degree,
          ``"oaku"`` by the F-order (Oaku, *An algorithm of computing b-functions*, 1997); by default they race
        - ``position_first`` -- whether rows compare by position before term; the first position is the largest
        - ``proof`` -- ``False`` lets the computation stop when further primes agree
        - ``executor`` -- a ``concurrent.futures.Executor`` for primes and checks; threads by default

        Without a well-order reduction need not end. The basis is then reduced as far as its
        homogenization is; it generates the system, and its leading terms generate all leading terms.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("x,y")
            sage: D.ideal(["x*Dx + 2*y*Dy - 1", "Dx^2 - Dy"]).groebner_basis()
            [Dx^2 - Dy, x*Dx + 2*y*Dy - 1, y*Dx*Dy + 1/2*x*Dy, y^2*Dy^2 + (-1/4*x^2 + 1/2*y)*Dy]
            sage: D.ideal(["x*Dx - 1/2", "Dx^2"]).groebner_basis("lex")
            [1]
            sage: D.ideal(["x - y^2", "Dy + 2*y*Dx"]).groebner_basis(weight=[1, 0])
            [x*Dx + 1/2*y*Dy + 1, y^2 - x, y*Dx + 1/2*Dy]
            sage: D.system([["Dx", "-Dy"], ["Dy", "Dx"]]).groebner_basis(position_first=True)
            [(0, Dx^2 + Dy^2), (Dy, Dx), (Dx, -Dy)]
        """
        if algorithm not in (None, *ALGORITHMS):
            raise ValueError(f"the algorithm must be 'degree', 'oaku' or None, not {algorithm!r}")
        module = self._module
        term_order = _read_order(module, order, module.shifts if weight is None else None)
        if weight is not None:
            term_order = term_order.refining(*integer_weight(module, weight))
        with computation(proof, executor):
            if term_order.is_well_order():
                vectors = module.basis(term_order.position_first() if position_first else term_order).monic
            elif position_first:
                vectors = module.generating_part(module.filtered_basis(term_order.position_first(), algorithm))
            else:
                vectors = module.generating_part(module.filtered_basis(term_order, algorithm))
        return [self._shown(vector) for vector in vectors]

    def reduce(self, element: Any, *, proof: bool | None = None, executor: Any = None) -> Any:
        r"""
        Return the normal form of an operator or row under degrevlex: zero exactly for the members of the system.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: S = WeylAlgebra("x").ideal(["Dx^2 + 1"])
            sage: S.reduce("Dx^3*x/2")
            -1/2*x*Dx - 3/2
        """
        vector = self._read(element)
        with computation(proof, executor):
            return self._shown(self._module.basis().normal_form(vector))

    def lift(self, element: Any, *, proof: bool | None = None, executor: Any = None) -> list[Any]:
        r"""
        Return operators `Q_i` such that the element is `\sum Q_i P_i`, for the generators `P_i`.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: S = WeylAlgebra("x").ideal(["x", "Dx"])
            sage: S.lift(1)
            [Dx, -x]
            sage: WeylAlgebra("x").ideal(["x"]).lift(1)
            Traceback (most recent call last):
            ...
            ValueError: the element does not lie in the system, so it has no cofactors
        """
        vector = self._read(element)
        with computation(proof, executor):
            if not self._module.contains(vector):
                raise ValueError("the element does not lie in the system, so it has no cofactors")
            return list(row_of(self.ring(), self._module.lift(vector), len(self._module.vectors)))

    def initial_ideal(self, weight: Any, *, proof: bool | None = None, executor: Any = None) -> Any:
        r"""
        Return the system of the initial forms for a weight.

        A variable and its derivation commute there if their weights have a positive sum, and the derivation
        is then called ``xi_x``. If all of them do, the initial ideal of an ideal is one of a polynomial ring.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: S = WeylAlgebra("x").ideal(["x*Dx^2 + Dx - x"])
            sage: S.initial_ideal([1]).gens()
            (x*Dx^2 + Dx,)
            sage: S.initial_ideal([0, 1])
            Ideal (x*xi_x^2) of Multivariate Polynomial Ring in x, xi_x over Rational Field
        """
        signature, n = self._signature, self._signature.n
        weights, shifts = integer_weight(self._module, weight)
        module = self._module
        if shifts != module.shifts:
            module = Submodule(signature, module.vectors, module.rank, shifts)
        with computation(proof, executor):
            forms = module.initial_forms(weights)
        commuting = [i for i in range(n) if weights[i] + weights[n + i] > 0]
        if len(commuting) == n and self._is_ideal and not signature.inverted:
            ring = signature.symbol_ring
            return ring.ideal([polynomial_of(signature, form, ring, range(signature.width)) for form in forms])
        return self._similar(_graded(self._module.like(forms), commuting))

    def elimination_ideal(self, names: Any, *, proof: bool | None = None, executor: Any = None) -> Any:
        r"""
        Return the system, in the same algebra, that the elements free of the given letters generate.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: S = WeylAlgebra("x,y").ideal(["Dx - y", "Dy - x"])
            sage: S.elimination_ideal(["y"]).gens()
            (-Dy + x,)
        """
        letters = read_letters(self._signature, names)
        with computation(proof, executor):
            return self._similar(self._module.eliminate(letters))


def _graded(module: Submodule, commuting: list[int]) -> Submodule:
    """The same vectors in the algebra where these variables and the symbols of their derivations are central."""
    signature, n = module.signature, module.signature.n
    if not commuting:
        return module
    if signature.homogenizer is not None or set(commuting) & set(signature.inverted):
        raise ValueError("a weight with u + v > 0 has an initial ideal here only for polynomial coefficients "
                         "and Dx*x = x*Dx + 1; use characteristic_ideal, or the initial forms of groebner_basis")
    kept = [i for i in range(n) if i not in commuting]
    symbols = signature.prefixed("xi_")
    central = (*signature.central, *(signature.variables[i] for i in commuting), *(symbols[i] for i in commuting))
    columns = [*kept, *(n + i for i in kept), *range(2 * n, signature.width), *commuting,
               *(n + i for i in commuting), signature.width]
    return module.like(({tuple(key[column] for column in columns): value for key, value in vector.items()}
                        for vector in module.vectors), replace(signature.without_variables(commuting), central=central))
