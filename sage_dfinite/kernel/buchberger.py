"""Buchberger's algorithm, degree by degree, recording its useful steps."""

from __future__ import annotations

from .hilbert import hilbert_numerator
from .pairs import Pairs
from .problem import Monitor, Monomial, Problem
from .reduction import Reducer
from .trace import Kind, Step, Trace, pruned


class Search:
    """One run. After an exception from the reducer, such as ``EffortExceeded``, ``run`` goes on where it was."""

    def __init__(self, reducer: Reducer, problem: Problem) -> None:
        self.reducer, self.problem = reducer, problem
        self.pairs = Pairs(reducer, problem.grading, problem.shifts)
        self.waiting: list[tuple[int, int, int]] = []  # the inputs, last first: degree, number, element
        self.homogeneous = problem.is_homogeneous()
        # Where degree decides first, pairs go by their true degree: sugar would let coefficients swell after a fall.
        self.keeps_sugar = problem.order.weights[:1] != (problem.grading,)
        numbers = {reducer.load(terms): number for number, terms in enumerate(problem.inputs)}
        for element in reducer.sorted(numbers):
            self.waiting.append((self.pairs.largest_degree(element), numbers[element], element))
        self.waiting.sort(key=lambda entry: entry[0])
        self.waiting.reverse()
        self.basis: dict[int, Monomial] = {}
        self.passive: dict[int, Monomial] = {}
        self.fresh: list[int] = []
        self.degree = 0
        self.steps: list[Step] = []
        self.efforts: dict[int, int] = {}
        self.maker: dict[int, int] = {}
        # The Hilbert numerator of the leading monomials, less the known one.
        self.surplus: dict[int, int] = {}
        if problem.hilbert is not None:
            self._add_to_surplus(problem.hilbert, 0, -1)
            for shift in problem.shifts:
                self._add_to_surplus({0: 1}, shift, 1)

    def run_up_to(self, degree: int | None, budget: int | None, monitor: Monitor) -> None:
        """Reduce the inputs and pairs up to a degree. A later call may go further."""
        self.reducer.limit_effort(budget)
        self.reducer.monitor = monitor
        while self._advance(degree):
            pass

    def run(self, budget: int | None, monitor: Monitor) -> None:
        self.run_up_to(self.problem.most_degree, budget, monitor)
        self._reduce_fresh_tails()
        if not self.homogeneous:
            self.fresh = [element for element, lead in self.basis.items() if self.problem.is_wanted(lead)]
            self._reduce_fresh_tails()

    def answer(self) -> list[int]:
        """The wanted elements of the reduced basis by increasing leading monomial, then the passive ones."""
        wanted = (element for element, lead in self.basis.items() if self.problem.is_wanted(lead))
        return [*self.reducer.sorted(wanted), *self.passive]

    def trace(self) -> Trace:
        answer = self.answer()
        steps, needed = pruned(self.steps, [self.maker[element] for element in answer])
        effort = sum(self.efforts[number] for number in needed)
        leads = [self.reducer.leading_monomial(element) for element in answer]
        wasted = self.reducer.effort - effort
        return Trace(steps, answer, leads, self.homogeneous, self.problem.capacity, effort, wasted)

    def _advance(self, most_degree: int | None) -> bool:
        """Reduce the next input or pair, if there is one."""
        if self.problem.hilbert is not None:
            if not self.surplus:
                return False
            if min(self.surplus) > self.degree:
                self.pairs.drop_below(min(self.surplus))
        pair = self.pairs.peek()
        take_input = bool(self.waiting) and (pair is None or self.waiting[-1][0] <= pair[0])
        upcoming = self.waiting[-1] if take_input else pair
        if upcoming is None or (most_degree is not None and upcoming[0] > most_degree):
            return False
        degree, first, second = upcoming
        if degree != self.degree:
            self._reduce_fresh_tails()
            if self.homogeneous:
                self.reducer.forget_monomials()
            self.degree = self.reducer.degree = degree
        before = self.reducer.effort
        if take_input:
            result = self.reducer.reduce(second)
            self.waiting.pop()
            self._adopt(result, Kind.INPUT, (first,), before)
        else:
            result = self.reducer.reduce_pair(first, second)
            self.pairs.pop()
            self._adopt(result, Kind.PAIR, (first, second), before)
        return True

    def _adopt(self, element: int | None, kind: Kind, operands: tuple[int, ...], before: int) -> None:
        if element is None or self.reducer.is_below_floor(element):
            return
        lead = self.reducer.leading_monomial(element)
        self._record(kind, operands, element, lead, before)
        if self.problem.is_passive(lead):
            self.passive[element] = lead
            return
        redundant = self.pairs.add(element, self.degree if self.keeps_sugar else None)
        self.reducer.enlist(element)
        self.basis[element] = lead
        self.fresh.append(element)
        for other in redundant:
            self.reducer.dismiss(other)
            del self.basis[other]
        if redundant:
            self.steps.append(Step(Kind.DISMISS, tuple(redundant)))
        if self.problem.hilbert is not None:
            self._add_to_surplus(hilbert_numerator(self.pairs.last_colon_ideal(), self.problem.grading),
                                 self.degree, -1)

    def _add_to_surplus(self, numerator: dict[int, int], shift: int, sign: int) -> None:
        for degree, coefficient in numerator.items():
            total = self.surplus.pop(degree + shift, 0) + sign * coefficient
            if total:
                self.surplus[degree + shift] = total

    def _record(self, kind: Kind, operands: tuple[int, ...], element: int, lead: Monomial, before: int) -> None:
        used = self.reducer.reducers_used() + ([] if kind is Kind.INPUT else list(operands))
        needs = tuple(map(self.maker.__getitem__, used))
        self.maker[element] = len(self.steps)
        self.efforts[len(self.steps)] = self.reducer.effort - before
        self.steps.append(Step(kind, operands, element, lead, self.degree, needs))

    def _reduce_fresh_tails(self) -> None:
        """Reduce the latest elements by each other: that makes them shorter, and their coefficients smaller."""
        self.fresh = self.reducer.sorted(element for element in self.fresh if element in self.basis)[::-1]
        while self.fresh:
            element, before = self.fresh[-1], self.reducer.effort
            if self.reducer.reduce_tail(element):
                self._record(Kind.TAIL, (element,), element, self.basis[element], before)
            self.fresh.pop()
