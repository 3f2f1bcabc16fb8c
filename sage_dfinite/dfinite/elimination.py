"""Linear relations among sparse rows over a field of scalars, without fractions."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from sage_dfinite.algebra.signature import Signature
from sage_dfinite.groebner.coefficients import general_coefficients

Row = dict[Any, Any]  # from columns to nonzero scalars

_COLUMN, _LABEL = 0, 1


def add_multiple(row: Row, factor: Any, other: Row) -> None:
    """Add ``factor * other`` to the row, in place."""
    for column, value in other.items():
        total = row[column] + factor * value if column in row else factor * value
        if total:
            row[column] = total
        else:
            row.pop(column, None)


class Echelon:
    """Independent rows, each with a label. A row records which combination of the given ones it is."""

    def __init__(self, signature: Signature) -> None:
        self.signature, self.coefficients = signature, general_coefficients(signature)
        self._rows: dict[tuple[int, Hashable], Row] = {}  # by pivot; each is zero at the earlier pivots
        self._denominators: dict[tuple[int, Hashable], Any] = {}

    @property
    def pivots(self) -> list[Any]:
        return [column for _, column in self._rows]

    def relation(self, label: Hashable, row: Row) -> Row | None:
        """
        The primitive relation between this row and those kept, by label, with ``label`` first.

        If there is none, the row is kept.
        """
        scaled: Row = {(_LABEL, label): self.signature.scalars.one()}
        scaled |= {(_COLUMN, column): self._scaled((_COLUMN, column), c) for column, c in row.items()}
        work: Row = self.coefficients.encode(scaled)
        for pivot, reducer in self._rows.items():
            if pivot in work:
                factor, multiplier = self.coefficients.cofactors(work[pivot], reducer[pivot])
                if multiplier is not None:
                    work = {key: multiplier * value for key, value in work.items()}
                add_multiple(work, -factor, reducer)
                if multiplier is not None:
                    work = self._primitive(work)
        work = self._primitive(work)
        columns = [key for key in work if key[0] == _COLUMN]
        if not columns:
            return {key: value for (_, key), value in self.coefficients.decode(work).items()}
        self._rows[min(columns, key=lambda key: self._size(work[key]))] = work
        return None

    def _scaled(self, column: tuple[int, Hashable], entry: Any) -> Any:
        """An entry times the denominator of its column. Clearing rows instead would spoil the constant columns."""
        if not self.signature.scalar_names:
            return entry
        entry *= self._denominators.get(column, 1)
        more = entry.denominator()
        if more.is_constant():
            return entry
        self._denominators[column] = more * self._denominators.get(column, 1)
        for row in self._rows.values():
            if column in row:
                row[column] *= more
        return entry * more

    def _primitive(self, row: Row) -> Row:
        return dict(zip(row, self.coefficients.primitive(list(row.values())), strict=True))

    def _size(self, entry: Any) -> tuple[int, ...]:
        """Small pivots keep the entries small, and constant ones need no gcd."""
        return (entry.number_of_terms(), entry.degree()) if self.signature.scalar_names else ()
