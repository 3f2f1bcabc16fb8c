"""
Schreyer's resolution of a Groebner basis, one syzygy at a time.

The leading terms of all levels, the frame, follow from those of the basis alone. Each stands for an S-pair one
level down. There every element is tagged with its unit vector, so the pair reduces to its syzygy.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from operator import le

from sage_dfinite.algebra.signature import Key, Signature
from sage_dfinite.computation import monitor
from sage_dfinite.groebner.basis import problem_for
from sage_dfinite.groebner.coefficients import Coefficients
from sage_dfinite.kernel.monomials import FieldOverflow
from sage_dfinite.kernel.orders import TermOrder
from sage_dfinite.kernel.problem import Problem, Terms, terms_of


def _frame_key(lead: Key) -> tuple[int, ...]:
    """High degrees first: an element pairs with later ones, and those of low degree leave few minimal pairs."""
    return lead[-1], -sum(lead[:-1]), *lead[-2::-1]


def _minimal_pairs(leads: Sequence[Key], first: int, others: Iterable[int]) -> list[tuple[Key, int]]:
    """The leading terms of a minimal set of syzygies that lead in position ``first``, each with its partner."""
    own = leads[first]
    quotients = {tuple([b - a if b > a else 0 for a, b in zip(own, leads[other], strict=True)]): other
                 for other in others}
    chosen: list[Key] = []
    for quotient in sorted(quotients, key=sum):
        if not any(all(map(le, smaller, quotient)) for smaller in chosen):
            chosen.append(quotient)
    return [((*quotient[:-1], first), quotients[quotient]) for quotient in chosen]


def _with_tags(order: TermOrder, induced: TermOrder) -> TermOrder:
    """The order on vectors followed by their tags, in which a tag comes just below the term that it stands for."""
    return replace(order, shifts=tuple(a + b for a, b in zip(order.shifts, induced.shifts, strict=True)),
                   priorities=(*(priority + induced.rank for priority in order.priorities), *induced.priorities),
                   offsets=(order.offsets or ((0,) * order.width,) * order.rank) + induced.offsets)


class Level:
    """
    A Groebner basis in the engine's form whose ``leads`` are known, and whose elements are computed on demand.

    With a ``precision``, the last letter is central, is the first to be compared, with weight -1, and leads
    nowhere. Its powers above the precision count as zero.
    """

    def __init__(self, signature: Signature, coefficients: Coefficients, order: TermOrder, leads: list[Key],
                 precision: int | None) -> None:
        self.signature, self.coefficients, self.order = signature, coefficients, order
        self.leads, self.precision = leads, precision
        self._elements: dict[int, Terms] = {}
        self._source: tuple[_Divider, list[int]]  # the level below, and the second element of each pair

    @classmethod
    def of_basis(cls, signature: Signature, coefficients: Coefficients, order: TermOrder, elements: Sequence[Terms],
                 precision: int | None = None) -> Level:
        """The first level. The leading term of each element comes first."""
        ordered = sorted(elements, key=lambda terms: _frame_key(next(iter(terms))))
        level = cls(signature, coefficients, order, [next(iter(terms)) for terms in ordered], precision)
        level._elements = dict(enumerate(ordered))
        return level

    def element(self, number: int) -> Terms:
        if number not in self._elements:
            divider, partners = self._source
            self._elements[number] = divider.syzygy(self.leads[number][-1], partners[number])
        return self._elements[number]

    @cached_property
    def by_position(self) -> dict[int, list[int]]:
        """The numbers of the elements that lead in each position."""
        return {position: list(numbers)
                for position, numbers in groupby(range(len(self.leads)), lambda number: self.leads[number][-1])}

    @cached_property
    def syzygies(self) -> Level:
        """The next level: a Groebner basis, for Schreyer's order, of the relations among these elements."""
        pairs = [pair for numbers in self.by_position.values() for place, first in enumerate(numbers[:-1])
                 for pair in _minimal_pairs(self.leads, first, numbers[place + 1:])]
        pairs.sort(key=lambda pair: _frame_key(pair[0]))
        induced = self.order.induced(self.leads)
        level = Level(self.signature, self.coefficients, induced, [lead for lead, _ in pairs], self.precision)
        level._source = _Divider(self, induced), [partner for _, partner in pairs]
        return level


class _Divider:
    """Division by the tagged elements of a level. An element is computed only when a term calls for it."""

    def __init__(self, level: Level, induced: TermOrder) -> None:
        self.level, self.induced, self.rank = level, induced, level.order.rank
        self.problem: Problem | None = None
        self.loaded: dict[int, int] = {}

    def syzygy(self, first: int, second: int) -> Terms:
        if self.problem is None:
            level = self.level
            self._start(problem_for(level.signature, level.coefficients, (), _with_tags(level.order, self.induced),
                                    floor=None if level.precision is None else -level.precision - 1))
        while True:
            try:
                return self._reduce_pair(first, second)
            except FieldOverflow:
                self._start(self.problem.widened())  # type: ignore[union-attr]

    def _start(self, problem: Problem) -> None:
        self.reducer = problem.reducer(self.level.coefficients.arithmetic(), monitor)
        self.loaded, self.problem = {}, problem

    def _load(self, number: int) -> int:
        if number not in self.loaded:
            terms = self.level.element(number)
            one = next(iter(terms.values())) ** 0
            element = self.reducer.load({**terms, (*(0,) * self.induced.width, self.rank + number): one})
            self.reducer.enlist(element)
            self.loaded[number] = element
        return self.loaded[number]

    def _reduce_pair(self, first: int, second: int) -> Terms:
        reducer, rank, precision = self.reducer, self.rank, self.level.precision
        result = reducer.reduce_pair(self._load(first), self._load(second))
        while True:
            keys = reducer.monomials(result)
            stuck = next((key for key in keys if key[-1] < rank and (precision is None or key[-2] <= precision)), None)
            if stuck is None:
                break
            self._load(self._divisor(stuck))
            previous, result = result, reducer.reduce(result)
            reducer.discard(previous)
        terms = terms_of(reducer, result)
        reducer.discard(result)
        return {(*key[:-1], key[-1] - rank): value for key, value in terms.items()
                if precision is None or key[-2] <= precision}

    def _divisor(self, key: Key) -> int:
        for number in reversed(self.level.by_position.get(key[-1], ())):
            if all(map(le, self.level.leads[number], key)):
                return number
        raise ArithmeticError("an unproved Groebner basis turned out to be none; try again with proof=True")
