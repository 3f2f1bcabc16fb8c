"""The useful steps of one run of Buchberger's algorithm, and their replay with other coefficients."""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple

from .problem import Monomial, Problem
from .reduction import Reducer


class Kind(Enum):
    INPUT = "reduce an input"
    PAIR = "reduce an S-pair"
    TAIL = "reduce the tail of an element, in place"
    DISMISS = "stop reducing with some elements"


class Step(NamedTuple):
    kind: Kind
    operands: tuple[int, ...]  # the number of an input, or elements
    element: int = -1
    lead: Monomial = ()
    degree: int = 0
    needs: tuple[int, ...] = ()  # the steps that made its operands and reducers


class Trace(NamedTuple):
    steps: list[Step]
    answer: list[int]
    leads: list[Monomial]
    homogeneous: bool
    capacity: int
    effort: int  # of the steps that are kept
    wasted: int  # of the others


class UnluckyTrace(Exception):
    """A replay met another leading monomial than the trace has."""


def pruned(steps: list[Step], goals: list[int]) -> tuple[list[Step], set[int]]:
    """
    The steps that the ``goals`` need, and their numbers.

    A reducer that was never chosen cannot change a choice by its absence.
    """
    needed = set(goals)
    for number in reversed(range(len(steps))):
        if number in needed:
            needed.update(steps[number].needs)
    kept = []
    for number, step in enumerate(steps):
        if number in needed or step.kind is Kind.DISMISS:
            kept.append(step)
        elif step.kind is Kind.TAIL:
            kept.append(Step(Kind.DISMISS, step.operands))
    return kept, needed


def replay(reducer: Reducer, problem: Problem, trace: Trace) -> list[int]:
    """Follow a trace; return the elements of its answer. Each lies in the module of the inputs."""
    ours: dict[int, int] = {}
    degree = None
    for step in trace.steps:
        if step.kind is Kind.DISMISS:
            for element in step.operands:
                if element in ours:
                    reducer.dismiss(ours[element])
            continue
        if trace.homogeneous and step.degree != degree:
            reducer.forget_monomials()
        degree = reducer.degree = step.degree
        if step.kind is Kind.TAIL:
            reducer.reduce_tail(ours[step.element])
            continue
        if step.kind is Kind.INPUT:
            result = reducer.reduce(reducer.load(problem.inputs[step.operands[0]]))
        else:
            result = reducer.reduce_pair(*(ours[element] for element in step.operands))
        if result is None or reducer.leading_monomial(result) != step.lead:
            raise UnluckyTrace
        ours[step.element] = result
        if not problem.is_passive(step.lead):
            reducer.enlist(result)
    return [ours[element] for element in trace.answer]
