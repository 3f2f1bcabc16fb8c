"""The holonomic rank: from bounds at one point where they meet, and else from a basis."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

from sage_dfinite.algebra.signature import Key
from sage_dfinite.characteristic.equations import Equations, RandomPoint
from sage_dfinite.characteristic.jets import Jets, Relations
from sage_dfinite.characteristic.relations import RelationSearch
from sage_dfinite.characteristic.staircase import growth
from sage_dfinite.characteristic.symbols import adapted_basis, check_plain_relations, derivations, known_bases
from sage_dfinite.computation import monitor, report, wants_proof
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.kernel.jobs import Learner
from sage_dfinite.kernel.orders import TermOrder, deglex, degrevlex
from sage_dfinite.kernel.problem import Terms
from sage_dfinite.kernel.reduction import EffortExceeded
from sage_dfinite.kernel.trace import Trace

JETS_HEAD_START = 1_000_000
JETS_PER_REDUCTION = 30  # steps of the linear algebra that cost as much as one of the search for a basis
FIRST_BUDGET = 200_000
COST_OF_PARAMETERS = 100  # how much dearer a step of a basis is with them than without
EXTRA_LEVELS = 2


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

    def advance(self, budget: int | None) -> Trace | None:
        """Go on until this much is spent, and at least twice as much as before."""
        self.budget = max(budget or 0, 2 * self.budget)
        self.trace = self.trace or self._learner.advance(budget and self.budget, monitor)
        return self.trace


def rank_at_a_point(module: Submodule) -> Any:
    """The rank by the arguments of ``jets``, or ``None`` if an adapted basis is the better way to a proof."""
    report("differentiating the equations")
    point = RandomPoint(Equations(module))
    jets, rival = Jets(point), _Rival(point)
    usual_level = module.signature.n * max(jets.largest_order - 1, 0) + 3  # past Macaulay's bound for the symbols
    while (likely := jets.likely_rank()) is None:
        if not jets.can_rise() and wants_proof():
            return None
        if not jets.can_rise() or jets.level >= usual_level or jets.span.effort > JETS_HEAD_START:
            if trace := rival.advance(1 + jets.span.effort // JETS_PER_REDUCTION if jets.can_rise() else None):
                return None if wants_proof() else _count(trace.leads, module)
        jets.rise()
    return _prove(module, jets, rival, likely) if wants_proof() else Integer(likely)


def _prove(module: Submodule, jets: Jets, rival: _Rival, likely: int) -> Any:
    """Look for relations that close the bounds, for as long as that promises to be cheaper than a basis."""
    for _ in range(EXTRA_LEVELS):
        if jets.upper_bound() != likely and jets.can_rise() and jets.span.effort < JETS_HEAD_START:
            jets.rise()
    if jets.upper_bound() == 0:
        return Integer(0)
    report("proving")
    relations, budget = Relations(jets), FIRST_BUDGET
    attempts = _attempts(RelationSearch(jets.equations, jets.level))
    attempt = next(attempts) if jets.upper_bound() == likely else None
    while attempt is not None:
        with suppress(EffortExceeded):
            while attempt is not None and relations.proved_rank() is None:
                relations.add(attempt(budget))
                attempt = next(attempts, None)
        if (proved := relations.proved_rank()) is not None:
            return Integer(proved)
        if module.signature.inverted or _staircase_order(module, likely) or _is_beaten(module, rival, budget):
            break
        budget *= 4
    order = _staircase_order(module, likely)
    return order and _count(module.rational().basis(order).leads, module)


def _attempts(search: RelationSearch) -> Iterator[Callable[[int], list[Terms]]]:
    """Ways to find relations within a budget, the cheapest first."""
    yield search.of_constant_coefficients
    yield search.by_division
    degree = min(search.degrees)
    while degree < 2 * max(search.degrees) + search.level:
        degree += 1 + degree // 8
        yield partial(search.up_to_degree, degree)


def _is_beaten(module: Submodule, rival: _Rival, budget: int) -> bool:
    trace = rival.advance(budget // 2)
    cost = COST_OF_PARAMETERS if module.signature.parameters or module.signature.central else 1
    return trace is not None and cost * (trace.effort + trace.wasted) < 4 * budget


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
