"""Finite-dimensional spaces over ``K(x)`` on which the derivations act, and the systems that they define."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from typing import Any

from sage_dfinite.algebra.scalars import fraction_from
from sage_dfinite.algebra.signature import Signature, Vector
from sage_dfinite.computation import report, wants_proof
from sage_dfinite.dfinite.elimination import Echelon, Row, add_multiple
from sage_dfinite.dfinite.orders import Exponent, raised, sort_key, term_of, unknowns
from sage_dfinite.groebner.basis import Basis
from sage_dfinite.kernel.orders import TermOrder
from sage_dfinite.kernel.problem import divides


class Connection:
    """
    A space with a basis of columns, and an element for each unknown. Every variable of ``signature`` is inverted.

    ``matrices[i][column]`` is the row that the derivation ``i`` makes of that column.
    """

    def __init__(self, signature: Signature, matrices: Sequence[Row], generators: Sequence[Row]) -> None:
        self.signature, self.matrices, self.generators = signature, matrices, generators
        self._derivatives = dict(zip(unknowns(signature.n, len(generators)), generators, strict=True))

    def derivative(self, exponent: Exponent) -> Row:
        """The row of a derivative of an unknown."""
        path = []
        while exponent not in self._derivatives:
            lower = [(i, raised(exponent, i, -1)) for i in range(self.signature.n) if exponent[i]]
            i, below = next((pair for pair in lower if pair[1] in self._derivatives), lower[0])
            path.append((i, exponent))
            exponent = below
        row = self._derivatives[exponent]
        for i, above in reversed(path):
            row = self._derivatives[above] = self._derive(row, i)
        return row

    def _derive(self, row: Row, i: int) -> Row:
        result = {column: slope for column, c in row.items() if (slope := self.signature.derive(c, i))}
        for column, c in row.items():
            add_multiple(result, c, self.matrices[i][column])
        return {column: _with_monic_denominator(c) for column, c in result.items()}

    def relations(self, order: TermOrder) -> Basis:
        """
        The reduced basis of the operators that kill the generators.

        The derivatives are taken in increasing order, as in the change of order by Faugere, Gianni, Lazard and Mora.
        """
        report("linear relations")
        echelon, heads, vectors = Echelon(self.signature), list[Exponent](), []
        seen = set(unknowns(self.signature.n, len(self.generators)))
        queue = [(sort_key(order, exponent), exponent) for exponent in seen]
        heapify(queue)
        while queue:
            exponent = heappop(queue)[1]
            if any(divides(head, exponent) for head in heads):
                continue
            if relation := echelon.relation(term_of(exponent), self.derivative(exponent)):
                heads.append(exponent)
                vectors.append(relation)
                continue
            for above in {raised(exponent, i) for i in range(self.signature.n)} - seen:
                seen.add(above)
                heappush(queue, (sort_key(order, above), above))
        return Basis.of_known(self.signature, order, vectors, wants_proof())

    def ordinary_equation(self, i: int, position: int) -> Vector:
        """The operator of least order in one derivation that kills one generator."""
        echelon, exponent = Echelon(self.signature), (*(0,) * self.signature.n, position)
        while not (relation := echelon.relation(term_of(exponent), self.derivative(exponent))):
            exponent = raised(exponent, i)
        return relation


def _with_monic_denominator(fraction: Any) -> Any:
    """Sage cancels no numbers, so a constant in a denominator would be squared with each derivative."""
    unit = ~fraction.denominator().lc()
    return fraction_from(fraction.parent(), unit * fraction.numerator(), unit * fraction.denominator())


def direct_sum(signature: Signature, rank: int, parts: Sequence[Connection]) -> Connection:
    """The connection whose relations are those that hold in every part."""

    def placed(number: int, row: Row) -> Row:
        return {(number, column): c for column, c in row.items()}

    matrices = [{(number, column): placed(number, row) for number, part in enumerate(parts)
                 for column, row in part.matrices[i].items()} for i in range(signature.n)]
    generators = [{(number, column): c for number, part in enumerate(parts)
                   for column, c in part.generators[position].items()} for position in range(rank)]
    return Connection(signature, matrices, generators)


def line(signature: Signature, logarithmic_derivatives: Sequence[Any], factors: Sequence[Any]) -> Connection:
    """The connection of one solution: a function with these logarithmic derivatives, times a vector of scalars."""
    return Connection(signature, [{0: {0: slope} if slope else {}} for slope in logarithmic_derivatives],
                      [{0: factor} if factor else {} for factor in factors])
