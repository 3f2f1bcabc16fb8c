"""Smaller presentations of a module: unknowns that the others determine are removed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from sage_dfinite.algebra.signature import Signature, Terms, Vector
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.groebner.syzygies import unit_vector
from sage_dfinite.kernel import operators

Position = TypeVar("Position")
Row = dict[int, Terms]  # the nonzero entries of a vector, by position


def entries_of(vector: Vector) -> Row:
    row: Row = {}
    for key, value in vector.items():
        row.setdefault(key[-1], {})[key[:-1]] = value
    return row


def vector_from(row: Row, places: Mapping[int, int]) -> Vector:
    """The vector with each entry at its new place; an entry that has none is dropped."""
    return {(*key, places[position]): value for position, entry in row.items() if position in places
            for key, value in entry.items()}


def places_of(positions: Iterable[Position]) -> dict[Position, int]:
    return {position: place for place, position in enumerate(positions)}


def _is_scalar(entry: Terms) -> bool:
    return len(entry) == 1 and not any(next(iter(entry)))


def _size(row: Row) -> int:
    return sum(map(len, row.values()))


def _substitute(signature: Signature, rows: dict[int, Row], number: int, position: int) -> None:
    """Take out a row whose entry at ``position`` is a scalar, and clear that position in the others with it."""
    pivot = rows.pop(number)
    factor = -~pivot.pop(position)[signature.key()]
    solved = {other: operators.scale(factor, entry) for other, entry in pivot.items()}
    for row in rows.values():
        left = row.pop(position, None)
        if left is not None:
            for other, entry in solved.items():
                row[other] = operators.add(row.get(other, {}), signature.multiply(left, entry))
                if not row[other]:
                    del row[other]


def cancel_scalars(signature: Signature, rows: dict[int, Row],
                   allowed: Callable[[int, int], bool] = lambda number, position: True) -> dict[int, int]:
    """
    Gaussian elimination, in place, on the ``allowed`` entries that are scalars, short rows first.

    Return the position that each row taken out has cleared.
    """
    cleared: dict[int, int] = {}
    count = -1
    while count < len(cleared):
        count = len(cleared)
        for number in sorted(rows, key=lambda number: _size(rows[number])):
            positions = [position for position, entry in rows[number].items()
                         if _is_scalar(entry) and allowed(number, position)]
            if positions:
                cleared[number] = max(positions)
                _substitute(signature, rows, number, cleared[number])
    return cleared


def reduced(module: Submodule) -> Submodule:
    """The module with its reduced basis as generators."""
    return Submodule.of_basis(module.basis(), module.shifts)


def _is_determined(module: Submodule, position: int) -> bool:
    """Whether the other unknowns generate the quotient: the entries at this position generate the unit ideal."""
    entries = (vector_from(entries_of(vector), {position: 0}) for vector in module.vectors)
    return Submodule(module.signature, entries).is_whole()


def _substituted(module: Submodule, end: int) -> tuple[Submodule, int]:
    """Remove the unknowns before ``end``, from the last down, while they have scalar entries. Return the new end."""
    rows, start = dict(enumerate(map(entries_of, module.vectors))), end
    while pivots := [number for number, row in rows.items() if _is_scalar(row.get(start - 1, {}))]:
        start -= 1
        _substitute(module.signature, rows, min(pivots, key=lambda number: _size(rows[number])), start)
    places = places_of([*range(start), *range(end, module.rank)])
    return Submodule(module.signature, (vector_from(row, places) for row in rows.values() if row), len(places)), start


def pruned(module: Submodule) -> tuple[Submodule, list[int]]:
    """
    The relations among unknowns that generate the quotient and of which none can be left out, and their numbers.

    Later unknowns go first. The zero module keeps none, and is presented by the unit ideal.
    """
    signature, undecided, kept = module.signature, module.rank, list[int]()
    module, is_reduced = Submodule(signature, module.vectors, module.rank), False
    while undecided:
        smaller, end = _substituted(module, undecided)
        if end < undecided:
            module, undecided, is_reduced = smaller, end, False
        elif not is_reduced:
            module, is_reduced = reduced(module), True
        else:
            undecided -= 1
            if not _is_determined(module, undecided):
                kept.insert(0, undecided)
            elif module.rank > 1:
                module = module.preimage([unit_vector(signature, j) for j in range(module.rank) if j != undecided])
    if not kept:
        return Submodule.unit_ideal(signature), kept
    return module if is_reduced else reduced(module), kept


def simplified(module: Submodule) -> Submodule:
    """A presentation of the same quotient, by a reduced basis, with no redundant unknown."""
    return pruned(module)[0]
