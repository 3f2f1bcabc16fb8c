"""
An ideal of finite rank at the generic point of a hypersurface where it is regular, by linear algebra.

Let ``L`` be the span of the unknown ``u`` and its derivatives by the vector fields tangent to ``h = 0``, over the
functions without a pole along it. If ``L`` is finitely generated, then ``b(t*Dt)*u`` lies in ``t*L`` for the minimal
polynomial ``b`` of ``t*Dt`` on ``L/t*L``. Times a high power of ``t*Dt`` that is a Fuchsian operator, and ``b`` is the
polynomial of the exponents. Unlike a basis over ``K[x]``, this never sees the special points of the hypersurface.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.infinity import Infinity

from sage_dfinite.characteristic import holonomic_rank
from sage_dfinite.computation import report
from sage_dfinite.dfinite.connection import Connection
from sage_dfinite.dfinite.quotient import known_basis, quotient_of
from sage_dfinite.fuchsian.charts import Chart, Function, composed, polynomials, rational
from sage_dfinite.fuchsian.germs import Germs
from sage_dfinite.groebner.basis import Basis, default_order
from sage_dfinite.groebner.submodule import Submodule

Row = list[Function]  # coordinates on the parametric derivatives
Field = Sequence[Function]  # the coefficients of a vector field


class Lattice:
    """
    A part of ``L``. It starts as the span of the parametric derivatives, each times ``h`` to the power of its order.

    Its basis is triangular: row ``i`` begins in column ``i``, with ``h^orders[i]``. It contains the
    derivative of that column times ``h^depths[i]``, so higher powers can be dropped there.
    """

    def __init__(self, connection: Connection, germs: Germs) -> None:
        self.germs, self.signature = germs, connection.signature
        columns, self.zero = list(connection.matrices[0])[::-1], germs.field.zero()
        self.rank = len(columns)
        self.matrices = [[[rows[u].get(v, self.zero) for v in columns] for u in columns]
                         for rows in connection.matrices]
        self.unknown = [connection.generators[0].get(v, self.zero) for v in columns]
        self.orders = [sum(u[:-1]) for u in columns]
        self.depths = list(self.orders)
        self.rows = [[germs.power(sum(u[:-1])) if u == v else self.zero for v in columns] for u in columns]

    def _derivative(self, row: Row, field: Field) -> Row:
        result = [self.zero] * self.rank
        for i, factor in enumerate(field):
            if factor:
                slopes = [self.signature.derive(c, i) for c in row]
                for c, image in zip(row, self.matrices[i], strict=True):
                    slopes = _plus(slopes, c, image)
                result = _plus(result, factor, slopes)
        return result

    def _tidy(self, i: int) -> None:
        """Reduce a basis row by the later ones, and find its depth."""
        row = self.rows[i] = self._reduced(self.rows[i], i + 1)
        needs = (self.depths[j] - self.germs.order(row[j]) for j in range(i + 1, self.rank) if row[j])
        self.depths[i] = self.orders[i] + max([0, *needs])

    def _reduced(self, row: Row, start: int = 0) -> Row:
        """The shortest row that differs from this one by a combination of the basis rows from ``start`` on."""
        germs, row = self.germs, list(row)
        for i in range(start, self.rank):
            known = germs.truncated(row[i], self.depths[i])
            rest = known if self.depths[i] == self.orders[i] else germs.truncated(known, self.orders[i])
            row = _plus(row, (rest - known) / self.rows[i][i], self.rows[i])
            row[i] = rest
        return row

    def _insert(self, row: Row) -> set[int]:
        """Enlarge the lattice by a row, and return the numbers of the basis rows that are new."""
        changed = set()
        while any(row := self._reduced(row)):
            i = next(i for i, c in enumerate(row) if c)
            self.orders[i] = self.germs.order(row[i])
            unit = self.germs.power(self.orders[i]) / row[i]
            row, self.rows[i] = self.rows[i], [unit * c for c in row]
            for j in range(i, -1, -1):
                self._tidy(j)
            changed.add(i)
        return changed

    def close(self, fields: Sequence[Field]) -> bool:
        """Add all derivatives by these fields. Give up once the poles suggest that this has no end."""
        pending = set(range(self.rank))
        while pending and min(self.orders) >= -self.rank:
            report("saturating a lattice")
            number = max(pending)
            pending.remove(number)
            for field in fields:
                pending |= self._insert(self.germs.cleared(self._derivative(self.rows[number], field))[1])
        return not pending

    def _on_hypersurface(self, row: Row) -> Row:
        """The coordinates in the basis, modulo ``h``, of a row of the lattice."""
        germs, found = self.germs, []
        unit, row = germs.cleared(row)
        for i, basis_row in enumerate(self.rows):
            factor = germs.truncated(row[i], self.depths[i] + 1) / basis_row[i]
            found.append(germs.truncated(factor / unit, 1))
            row = _plus(row, -factor, basis_row)
        return found

    def _action(self, field: Field) -> list[Row]:
        """The images in ``L/h*L`` of the basis under a tangent field."""
        return [self._on_hypersurface(self._derivative(row, field)) for row in self.rows]

    @cached_property
    def _euler(self) -> list[Row]:
        """The matrix of ``t*Dt`` on ``L/h*L``, which is the same in all coordinates."""
        h, pivot = self.germs.h, self.germs.pivot
        normal = self.germs.field(h) / h.derivative(pivot)
        return self._action([normal if x == pivot else self.zero for x in polynomials(self.signature).variables])

    @cached_property
    def minimal_polynomial(self) -> list[Function]:
        """The coefficients, lowest first, of the minimal polynomial of ``t*Dt`` at the unknown."""
        def reduced(row: Row) -> Row:
            return [self.germs.truncated(c, 1) for c in row]

        # Each row is followed by the polynomial that makes it from the unknown.
        rank, pivots = self.rank, list[tuple[int, Row]]()
        row = [*self._on_hypersurface(self.unknown), self.germs.field.one(), *[self.zero] * rank]
        while True:
            for column, known in pivots:
                row = reduced(_plus(row, -row[column] / known[column], known)) if row[column] else row
            if not any(row[:rank]):
                return row[rank:rank + len(pivots) + 1]
            pivots.append((next(i for i, c in enumerate(row) if c), row))
            image = [self.zero] * rank
            for c, euler in zip(row, self._euler, strict=False):
                image = _plus(image, c, euler)
            row = [*reduced(image), self.zero, *row[rank:-1]]

    def induced_basis(self, chart: Chart, exponent: Any) -> Basis:
        """The relations of the unknown in ``L/(t*L + (t*Dt - exponent)*L)``, for a constant exponent."""
        boundary = rational(chart.target.without_variables([chart.t]))
        names, flat = rational(chart.target).scalar_names, boundary.scalars.ring().gens_dict()
        on_boundary = [boundary.scalars(flat.get(name, 0)) for name in names[len(boundary.parameters):]]
        old = [composed(x, on_boundary) for x in chart.backward]

        def restricted(rows: Sequence[Row]) -> Any:
            return matrix(boundary.scalars, [[composed(c, old) if c else 0 for c in row] for row in rows])

        echelon = (restricted(self._euler) - composed(rational(chart.target).scalars(exponent), on_boundary)).rref()
        pivots, free = echelon.pivots(), echelon.nonpivots()

        def classes(rows: Sequence[Row]) -> list[dict[int, Any]]:
            return [{j: c for j in free if (c := row[j] - sum(row[p] * echelon[i, j] for i, p in enumerate(pivots)))}
                    for row in restricted(rows).rows()]

        fields = ([composed(x.derivative(y), chart.forward) for x in chart.backward]
                  for j, y in enumerate(polynomials(chart.target).variables) if j != chart.t)
        matrices = [dict(zip(free, classes([self._on_hypersurface(self._derivative(self.rows[j], field))
                                            for j in free]), strict=True)) for field in fields]
        connection = Connection(boundary, matrices, classes([self._on_hypersurface(self.unknown)]))
        return connection.relations(default_order(boundary))


def _plus(row: Row, factor: Function, other: Row) -> Row:
    return [a + factor * b if b else a for a, b in zip(row, other, strict=True)] if factor else row


def _tangent_fields(germs: Germs, variables: Sequence[Any]) -> list[Field]:
    """Fields that generate the tangent ones where the derivative of ``h`` by the pivot is not zero."""
    h, pivot, function = germs.h, germs.pivot, germs.field
    entries = [{pivot: h} if x == pivot else {x: h.derivative(pivot), pivot: -h.derivative(x)} for x in variables]
    return [[function(entry.get(x, 0)) for x in variables] for entry in entries]


def lattice_of(ideal: Submodule, h: Function) -> Lattice | None:
    """The lattice ``L``, or ``None`` if there is none or it was not found; that proves nothing."""
    if holonomic_rank(ideal) in (0, Infinity):
        return None
    connection = quotient_of(ideal, known_basis(ideal.rational()).order).connection
    ring = polynomials(ideal.signature)
    germs = Germs(ring, h.numerator())
    lattice = Lattice(connection, germs)
    return lattice if lattice.close(_tangent_fields(germs, ring.variables)) else None
