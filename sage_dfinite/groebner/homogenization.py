"""
A second way to pose an inhomogeneous problem.

Where degrees fall far, the elements on the way to a basis can have huge coefficients. Homogenized, they are
elements of a reduced basis themselves, and primes may lift them, with proof.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from sage_dfinite.computation import monitor
from sage_dfinite.groebner.staircase import growth
from sage_dfinite.kernel import operators
from sage_dfinite.kernel.jobs import interreduce
from sage_dfinite.kernel.monomials import WEYL
from sage_dfinite.kernel.problem import Problem, Terms
from sage_dfinite.kernel.trace import Trace


def homogenized(problem: Problem) -> Problem | None:
    """The problem with one more letter ``h``, if it has none yet and all relations can have one power of it."""
    grading = problem.grading
    powers = {grading[right] + (grading[left] if kind == WEYL else 0) for kind, left, right in problem.relations}
    if problem.homogenizer is not None or problem.order.offsets or len(powers) > 1 or min(grading, default=0) <= 0:
        return None
    return replace(problem, order=problem.order.with_letter().refining((*grading, 1), problem.shifts),
                   homogenizer=(len(grading), max(powers, default=0)), grading=(*grading, 1),
                   inputs=tuple(operators.homogenize(terms, grading, problem.shifts) for terms in problem.inputs))


def proves_zero_quotient(homogeneous: Problem, trace: Trace) -> bool:
    """
    Whether a prime's basis of a homogenized problem shows that the quotient is zero.

    A prime can only enlarge each degree of the homogenized quotient, whose dimension is at least one more than that
    of the quotient itself. By Bernstein's inequality, a module of dimension below ``n`` is zero.
    """
    n = sum(kind == WEYL for kind, _, _ in homogeneous.relations)
    return growth(trace.leads, homogeneous.order.sequence, homogeneous.order.rank)[0] <= n


def dehomogenized(problem: Problem, elements: Sequence[Terms], arithmetic: Any) -> list[Terms]:
    """The reduced basis of a problem, from that of its homogenization."""
    basis = tuple(operators.dehomogenize(terms, problem.order.width) for terms in elements)
    return interreduce(replace(problem, inputs=basis), arithmetic, monitor)
