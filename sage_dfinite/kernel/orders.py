"""Term orders on free modules, as the plain data that the kernel packs into its keys."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

Row = tuple[int, ...]


@dataclass(frozen=True)
class TermOrder:
    """
    Terms compare by each row of weights, then by their exponents, then by position.

    - ``weights[i]`` weighs the letters, and ``shifts[i]`` adds a number for each position.
    - ``sequence`` lists the letters that may occur, most significant first. The larger exponent
      wins, or the smaller one if ``reverse`` is set.
    - The position with the larger entry of ``priorities``, a permutation, wins a tie.
    - ``offsets``, if given, has a monomial for each position, by which a term is multiplied
      before it is compared. That gives Schreyer's orders.
    - The ``trailing`` letters are compared after the position, lexicographically.
    """

    width: int
    weights: tuple[Row, ...]
    shifts: tuple[Row, ...]
    sequence: Row
    reverse: bool
    priorities: Row
    offsets: tuple[Row, ...] = ()
    trailing: Row = ()

    @property
    def rank(self) -> int:
        return len(self.priorities)

    def refining(self, weight: Iterable[int], shifts: Iterable[int] | None = None) -> TermOrder:
        """The order that compares by ``weight`` and ``shifts`` first, and breaks ties by this one."""
        row, by_position = tuple(map(int, weight)), (0,) * self.rank if shifts is None else tuple(map(int, shifts))
        if len(row) != self.width or len(by_position) != self.rank:
            raise ValueError(f"need {self.width} weights and {self.rank} shifts")
        if not any(row) and len(set(by_position)) == 1:
            return self
        return replace(self, weights=(row, *self.weights), shifts=(by_position, *self.shifts))

    def eliminating(self, letters: Iterable[int]) -> TermOrder:
        """The order in which a term with one of these letters is larger than every term with none."""
        return self.refining(indicator(self.width, letters))

    def position_first(self) -> TermOrder:
        return self.refining((0,) * self.width, self.priorities)

    def with_letter(self) -> TermOrder:
        """This order on one more letter, which has no weight and breaks no tie that the others break."""
        return replace(self, width=self.width + 1, weights=tuple((*row, 0) for row in self.weights),
                       sequence=(*self.sequence, self.width), offsets=tuple((*row, 0) for row in self.offsets))

    def with_trailing_letters(self, count: int) -> TermOrder:
        padding = (0,) * count
        return replace(self, width=self.width + count, weights=tuple(row + padding for row in self.weights),
                       offsets=tuple(row + padding for row in self.offsets),
                       trailing=(*self.trailing, *range(self.width, self.width + count)))

    def with_positions(self, count: int) -> TermOrder:
        """This order with ``count`` more positions, whose terms are smaller than all others."""
        return replace(
            self, shifts=tuple((*row, *(0,) * count) for row in self.shifts),
            priorities=(*(priority + count for priority in self.priorities), *reversed(range(count))),
            offsets=(*self.offsets, *((0,) * self.width,) * count) if self.offsets else (),
        ).refining((0,) * self.width, (1,) * self.rank + (0,) * count)

    def induced(self, leads: Sequence[Row]) -> TermOrder:
        """Schreyer's order for relations among vectors with these leading terms; the earlier one wins a tie."""
        offsets = self.offsets or ((0,) * self.width,) * self.rank
        ranking = sorted(range(len(leads)), key=lambda i: (self.priorities[leads[i][-1]], -i))
        return replace(
            self, shifts=tuple(tuple(row[lead[-1]] for lead in leads) for row in self.shifts),
            priorities=tuple(sorted(range(len(leads)), key=ranking.__getitem__)),
            offsets=tuple(tuple(a + b for a, b in zip(lead[:-1], offsets[lead[-1]], strict=True)) for lead in leads),
        )

    def key(self, term: Row) -> Row:
        """A sort key for exponents followed by a position. The kernel has its own, faster one."""
        *exponents, position = term
        if self.offsets:
            exponents = [a + b for a, b in zip(exponents, self.offsets[position], strict=True)]
        weighed = (sum(w * e for w, e in zip(row, exponents, strict=True)) + shifts[position]
                   for row, shifts in zip(self.weights, self.shifts, strict=True))
        sign = -1 if self.reverse else 1
        return (*weighed, *(sign * exponents[letter] for letter in self.sequence), self.priorities[position],
                *(exponents[letter] for letter in self.trailing))

    def is_well_order(self) -> bool:
        """Whether each letter is larger than 1."""
        return all(next((row[letter] > 0 for row in self.weights if row[letter]), not self.reverse)
                   for letter in self.sequence)


def indicator(width: int, letters: Iterable[int]) -> Row:
    """The weight that is 1 on these letters and 0 on the others."""
    chosen = set(letters)
    return tuple(int(letter in chosen) for letter in range(width))


def lex(width: int, rank: int = 1, letters: Iterable[int] | None = None) -> TermOrder:
    """Lexicographic order, with ``letters`` from the largest down. The first position is the largest."""
    return TermOrder(width, (), (), tuple(range(width) if letters is None else letters), False,
                     tuple(reversed(range(rank))))


def deglex(width: int, rank: int = 1, letters: Iterable[int] | None = None,
           shifts: Iterable[int] | None = None) -> TermOrder:
    return lex(width, rank, letters).refining((1,) * width, shifts)


def degrevlex(width: int, rank: int = 1, letters: Iterable[int] | None = None, shifts: Iterable[int] | None = None,
              grading: Iterable[int] | None = None) -> TermOrder:
    """Degree, in a positive ``grading`` if one is given, then reverse lexicographic order."""
    plain = lex(width, rank, letters)
    return replace(plain, sequence=plain.sequence[::-1], reverse=True).refining(
        (1,) * width if grading is None else grading, shifts)


def blocks(width: int, groups: Sequence[Sequence[int]], rank: int = 1) -> TermOrder:
    """Degree reverse lexicographic order in each group of letters, the first group deciding first."""
    order = degrevlex(width, rank, [letter for group in groups for letter in group])
    for group in reversed(groups[:-1]):
        for size in range(1, len(group) + 1):
            order = order.eliminating(group[:size])
    return order
