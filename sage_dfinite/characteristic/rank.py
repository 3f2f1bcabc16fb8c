"""The holonomic rank: from bounds at one point where they meet, and else from a basis."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property, partial
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

from sage_dfinite.algebra.signature import Key
from sage_dfinite.characteristic.equations import Equations, RandomPoint
from sage_dfinite.characteristic.jets import Jets, Relations
from sage_dfinite.characteristic.relations import RelationSearch
from sage_dfinite.characteristic.symbols import adapted_basis, check_plain_relations, derivations, known_bases
from sage_dfinite.computation import monitor, report, wants_proof
from sage_dfinite.groebner.staircase import growth
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.kernel.jobs import Learner
from sage_dfinite.kernel.orders import TermOrder, deglex, degrevlex
from sage_dfinite.kernel.problem import Terms
from sage_dfinite.kernel.reduction import EffortExceeded
from sage_dfinite.kernel.trace import Trace

JETS_HEAD_START = 1_000_000
JETS_PER_REDUCTION = 4  # steps of the linear algebra that cost as much as one of the search for a basis
FIRST_BUDGET = 200_000
COST_OF_PARAMETERS = 30  # how much dearer a basis is with them than without
EXTRA_LEVELS = 2

Attempt = Callable[[int], list[Terms]]  # exact work within a budget


def holonomic_rank(module: Submodule) -> Any:
    """The dimension of the quotient over the rational functions in the variables and central letters."""
    check_plain_relations(module.signature)
    return module.remembered("rank", lambda: _rank(module))


def _rank(module: Submodule) -> Any:
    for source in filter(None, (module, module.extension)):
        for basis in known_bases(source):
            if _shows_rank(source, basis.order):
                return _count(basis.leads, module)
    if module.signature.n and sum(map(bool, module.vectors)) < module.rank:
        return Infinity  # the quotient has a free part
    found = rank_at_a_point(module) if module.signature.n else None
    return rank_from_basis(module) if found is None else found


def _shows_rank(module: Submodule, order: TermOrder) -> bool:
    """Whether the derivations are the only letters, or the order first compares the order of terms."""
    signature = module.signature
    weight = tuple(int(letter in derivations(signature)) for letter in range(signature.width))
    return order.weights[:1] == (weight,) or (len(signature.inverted) == signature.n and not signature.central)


def _count(leads: Sequence[Key], module: Submodule) -> Any:
    dimension, degree = growth(leads, derivations(module.signature), module.rank)
    return Infinity if dimension > 0 else Integer(degree)


def rank_from_basis(module: Submodule) -> Any:
    """Count the derivatives that no leading term of an adapted basis reaches."""
    return _count(adapted_basis(module).leads, module)


class _Rival:
    """The search for an adapted basis modulo the prime. It keeps the shortcuts from costing more than they save."""

    def __init__(self, point: RandomPoint) -> None:
        self.point, self.budget = point, 1000
        self.trace: Trace | None = None

    @cached_property
    def _learner(self) -> Learner:
        return Learner(self.point.basis_problem(), self.point.prime)

    def advance(self, budget: int) -> Trace | None:
        """Go on until this much is spent, and at least twice as much as before."""
        self.budget = max(budget, 2 * self.budget)
        self.trace = self.trace or self._learner.advance(self.budget, monitor)
        return self.trace

    def finish(self) -> Trace:
        return self.advance(0) or self.finish()


def rank_at_a_point(module: Submodule) -> Any:
    """The rank by the arguments of ``jets``, or ``None`` if an adapted basis is the better way to a proof."""
    report("differentiating the equations")
    point = RandomPoint(Equations(module))
    jets, rival = Jets(point), _Rival(point)
    usual_level = module.signature.n * max(jets.largest_order - 1, 0) + 3  # past Macaulay's bound for the symbols
    while (likely := jets.likely_rank()) is None:
        if not jets.can_rise():
            return None if wants_proof() else _count(rival.finish().leads, module)
        is_late = jets.level >= usual_level or jets.span.effort > JETS_HEAD_START
        if is_late and (trace := rival.advance(jets.span.effort // JETS_PER_REDUCTION)):
            return None if wants_proof() else _count(trace.leads, module)
        jets.rise()
    if not wants_proof():
        return Integer(likely)
    report("proving")
    with suppress(EffortExceeded):
        if _Proof(module, rival, likely).succeeds(jets):
            return Integer(likely)
    order = _staircase_order(module, likely)
    return order and _count(module.rational().basis(order).leads, module)


class _Proof:
    """The exact work behind a likely rank. It raises ``EffortExceeded`` once a basis promises to be cheaper."""

    def __init__(self, module: Submodule, rival: _Rival, likely: int) -> None:
        self.module, self.rival, self.likely = module, rival, likely
        self.budget = FIRST_BUDGET

    def succeeds(self, jets: Jets) -> bool:
        for _ in range(EXTRA_LEVELS):
            if jets.upper_bound() != self.likely and jets.can_rise() and jets.span.effort < JETS_HEAD_START:
                jets.rise()
        return jets.upper_bound() == self.likely and (not self.likely or self._is_bounded_below(jets))

    def _is_bounded_below(self, jets: Jets) -> bool:
        relations, search = Relations(jets), RelationSearch(jets.equations, jets.level)
        attempts: list[Attempt] = [search.of_constant_coefficients, search.by_division]
        attempts += [partial(search.up_to_degree, degree) for degree in search.growing_degrees()]
        while attempts and relations.proved_rank() is None:
            relations.add(self._afforded(attempts.pop(0)))
        return relations.proved_rank() == self.likely

    def _afforded(self, attempt: Attempt) -> list[Terms]:
        while True:
            try:
                return attempt(self.budget)
            except EffortExceeded:
                if self._is_beaten():
                    raise
                self.budget *= 4

    def _is_beaten(self) -> bool:
        signature = self.module.signature
        if signature.inverted or _staircase_order(self.module, self.likely):
            return True
        trace = self.rival.advance(4 * self.budget)
        cost = COST_OF_PARAMETERS if signature.parameters or signature.central else 1
        return trace is not None and cost * (trace.effort + trace.wasted) < 4 * self.budget


def _staircase_order(module: Submodule, likely: int) -> TermOrder | None:
    """An order under which the generators' leading terms over ``K(x)`` leave just that many derivatives."""
    signature = module.signature
    if signature.central:
        return None
    letters = derivations(signature)
    derivatives = [{(*(0,) * signature.n, *key[signature.n:]) for key in vector} for vector in module.vectors if vector]
    for order in (degrevlex(signature.width, module.rank, letters, module.shifts),
                  deglex(signature.width, module.rank, letters[::-1], module.shifts)):
        if _count([max(keys, key=order.key) for keys in derivatives], module) == likely:
            return order
    return None
