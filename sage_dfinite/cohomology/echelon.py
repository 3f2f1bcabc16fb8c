"""Exact sparse linear algebra. The engine does it, on vectors over an algebra without letters."""

from __future__ import annotations

from sage_dfinite.computation import monitor
from sage_dfinite.groebner.coefficients import Coefficients
from sage_dfinite.kernel.orders import TermOrder
from sage_dfinite.kernel.problem import Problem, Terms, terms_of


class Echelon:
    """Rows in echelon form. A row has the keys ``(column,)`` and the engine's coefficients; its last column leads."""

    def __init__(self, coefficients: Coefficients, columns: int) -> None:
        order = TermOrder(0, (), (), (), False, tuple(range(max(columns, 1))))
        self._reducer = Problem(order, (), None, (), (), ()).reducer(coefficients.arithmetic(), monitor)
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

    def reduced_row(self, column: int) -> Terms:
        """The row that leads in this column, with that entry first, and zero in all other leading columns."""
        self._reducer.reduce_tail(self.pivots[column])
        return terms_of(self._reducer, self.pivots[column])
