"""The b-function of a system, and the operator that proves it."""

from __future__ import annotations

from math import lcm
from typing import Any, NamedTuple

from sage.misc.latex import latex
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_dfinite.algebra.names import fresh_name, read_names
from sage_dfinite.algebra.points import Point, read_point
from sage_dfinite.algebra.reading import as_list, read_rational, read_variables, read_weight
from sage_dfinite.algebra.scalars import base_element, constant_of
from sage_dfinite.algebra.signature import Signature, Terms
from sage_dfinite.bfunction.sections import global_b_function, local_b_function, witnesses
from sage_dfinite.computation import computation
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.system.core import SystemCore


class BOperator(NamedTuple):
    r"""
    An element of a system whose initial form is ``denominator`` times the b-function.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: WeylAlgebra("t").ideal(["Dt - 1"]).b_operator("t").operator
        t*Dt - t
    """

    operator: Any
    denominator: Any

    def _latex_(self) -> str:
        return str(latex(tuple(self)))


def ring_named(signature: Signature, name: str | None) -> Any:
    """``K[name]``. By default the name is ``s``, unless the constants use it."""
    taken = signature.commuting_names[:len(signature.commuting_names) - signature.n - len(signature.central)]
    names = read_names(fresh_name("s", taken) if name is None else name)
    if len(names) != 1 or names[0] in taken:
        raise ValueError(f"name must be one name that no parameter or constant has, not {name!r}")
    return PolynomialRing(signature.constants, names[0])


def _read_direction(signature: Signature, along: Any, weight: Any) -> list[Any]:
    """The rational weight of each variable in ``s``."""
    n = signature.n
    indices = tuple(range(n)) if along is None else read_variables(signature, along)
    if weight is None:
        weights = [QQ(int(i in indices)) for i in range(n)]
    elif along is not None and len(as_list(weight)) == len(indices) < n:
        given = dict(zip(indices, map(read_rational, as_list(weight)), strict=True))
        weights = [given.get(i, QQ.zero()) for i in range(n)]
    else:
        both = read_weight(signature, weight)
        weights = [QQ(w) for w in both[n:]]
        if any(u + v for u, v in zip(both[:n], weights, strict=True)):
            raise ValueError("the weight of a b-function needs u + v = 0: give n numbers w, for (-w, w)")
    if min(weights, default=0) < 0 or not any(weights):
        raise ValueError(f"the weight of a b-function must have no negative entry and a positive one, not {weights}")
    if along is not None and {i for i in range(n) if weights[i]} != set(indices):
        raise ValueError("the weight must be positive exactly on the variables of along")
    for i in signature.inverted:
        if weights[i]:
            raise ValueError(f"{signature.variables[i]} lies in the coefficient field, so no b-function runs along it: "
                             "use a system with polynomial coefficients, such as weyl_closure() gives")
    return weights


class _Question:
    """A system, moved to the origin, and a weight scaled to integers."""

    def __init__(self, module: Submodule, along: Any, point: Any, weight: Any) -> None:
        signature = module.signature
        if signature.homogenizer is not None:
            raise ValueError("a b-function needs the relation Dx*x = x*Dx + 1, but this algebra is homogenized")
        weights = _read_direction(signature, along, weight)
        self.scale = lcm(*(int(w.denominator()) for w in weights))
        self.weight = tuple(int(w * self.scale) for w in weights)
        self.point: Point | None = None if point is None else read_point(signature, point)
        if self.point is not None and signature.inverted:
            raise ValueError("a b-function at a point needs polynomial coefficients")
        if self.point is not None and any(self.point.coordinates):
            module = module.like(map(self.point.to_origin, module.vectors), self.point.signature)
        if self.scale > 1 and any(module.shifts):
            module = Submodule(module.signature, module.vectors, module.rank, [self.scale * m for m in module.shifts])
        self.module, self.signature = module, module.signature

    def answer(self) -> tuple[Any, Terms]:
        """The b-function for the integer weight, and its denominator."""
        if self.point is None:
            return global_b_function(self.module, self.weight), {self.signature.key(): self.signature.scalars.one()}
        return self.module.remembered(("local b-function", self.weight),
                                      lambda: local_b_function(self.module, self.weight))

    def back(self, terms: Terms) -> Terms:
        return terms if self.point is None else self.point.from_origin(terms)


class BFunctions(SystemCore):
    def b_function(self, along: Any = None, point: Any = None, *, weight: Any = None, name: str | None = None,
                   proof: bool | None = None, executor: Any = None) -> Any:
        r"""
        Return the b-function: the least monic `b(s)` in the initial ideal, or 0 if there is none.

        INPUT:

        - ``along`` -- a variable or a list of them, by default all; `s` is the sum of their ``x*Dx``
        - ``point`` -- for the local b-function, in which ``x - point`` stands for ``x``; by default the global one
        - ``weight`` -- numbers `w \geq 0`, for `s = \sum w_i x_i \partial_i`
        - ``name`` -- the name of the variable `s`

        With several unknowns, ``b(s + shift)`` times each unknown lies in the initial module.
        For the b-function of one element of `M`, ask its :meth:`annihilator`.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("t,x", parameters="a,b")
            sage: S = D.ideal(["(t*Dt - a)*(t*Dt - b)", "x*(t*Dt - a)"])
            sage: S.b_function("t")
            s^2 + (-a - b)*s + a*b
            sage: S.b_function("t", (0, 1))
            s - a
            sage: D.ideal(["x*t*Dt - 1"]).b_function("t", (0, 0))
            0
            sage: D.ideal(["t", "x"]).b_function(weight=[2, 3])
            s + 5

        ALGORITHM:

        Oaku, *An algorithm of computing b-functions* (1997), with its Algorithm 4.5 at a point.
        """
        question = _Question(self._module, along, point, weight)
        ring = ring_named(question.signature, name)
        with computation(proof, executor):
            b = question.answer()[0]
        return ring([constant_of(question.signature, c / question.scale ** (b.degree() - k)) for k, c in enumerate(b)])

    def b_operator(self, along: Any = None, point: Any = None, *, weight: Any = None, proof: bool | None = None,
                   executor: Any = None) -> BOperator:
        r"""
        Return ``(operator, denominator)``: an element of the system that proves the b-function.

        Its initial form is ``denominator * b(s)``, and the denominator does not vanish at the point; without a
        point it is 1. With several unknowns, ``operator`` is a list of rows, one for each unknown.
        The arguments are those of :meth:`b_function`.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: S = WeylAlgebra("t,x").ideal(["(x - 1)*(t*Dt - 2) + t"])
            sage: S.b_operator("t", (0, 0))
            BOperator(operator=(t*x - t)*Dt + t - 2*x + 2, denominator=x - 1)
            sage: S.b_operator("t")
            Traceback (most recent call last):
            ...
            ValueError: the system has no b-function here, so no operator proves one
        """
        question = _Question(self._module, along, point, weight)
        with computation(proof, executor):
            b, denominator = question.answer()
            if not b:
                raise ValueError("the system has no b-function here, so no operator proves one")
            vectors = witnesses(question.module, question.weight, b * QQ(question.scale) ** -b.degree(), denominator)
        rows = [self._shown(question.back(vector), question.signature) for vector in vectors]
        unit = base_element(question.signature, question.back(denominator))
        return BOperator(rows[0] if self._is_ideal else rows, unit)
