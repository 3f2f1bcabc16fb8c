"""Exact sparse linear algebra. The engine does it, on vectors over an algebra without letters."""

from __future__ import annotations

from collections.abc import Container

from sage_dfinite.computation import monitor
from sage_dfinite.groebner.coefficients import Coefficients
from sage_dfinite.kernel.orders import TermOrder
from sage_dfinite.kernel.problem import Problem, Terms, terms_of


class Echelon:
    """Rows in echelon form. A row has the keys ``(column,)`` and the engine's coefficients; its last column leads."""

    def __init__(self, coefficients: Coefficients, columns: int) -> None:
        order = TermOrder(0, (), (), (), False, tuple(range(max(columns, 1))))
        self._reducer = Problem(order, (), None, (), (), ()).reducer(coefficients.arithmetic(), monitor)
        self._coefficients = coefficients
        self.pivots: dict[int, int] = {}  # the engine's number of the row that leads in each column

    def add(self, row: Terms) -> bool:
        """Add a row, and tell whether it is independent of the earlier ones."""
        if not row:
            return False
        loaded = self._reducer.load(row)
        reduced = self._reducer.reduce(loaded)
        self._reducer.discard(loaded)
        if reduced is not None:
            self._reducer.enlist(reduced)
            self.pivots[self._reducer.leading_monomial(reduced)[0]] = reduced
        return reduced is not None

    def solved(self, column: int, free: Container[int]) -> Terms:
        """If the rows vanish, the unknown of a leading column is a combination of the others: its ``free`` part."""
        self._reducer.reduce_tail(self.pivots[column])
        row = terms_of(self._reducer, self.pivots[column])
        return self._coefficients.decode({key: value for key, value in row.items() if key[0] in free}, -row[column,])
