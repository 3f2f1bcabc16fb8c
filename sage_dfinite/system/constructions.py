"""New systems from old ones."""

from __future__ import annotations

from typing import Any, Self

from sage_dfinite.algebra.points import read_constants
from sage_dfinite.algebra.reading import read_assignments
from sage_dfinite.algebra.scalars import scalar_parts
from sage_dfinite.algebra.transport import move, substitute, without_names
from sage_dfinite.computation import computation
from sage_dfinite.dfinite.intersection import intersection
from sage_dfinite.system.core import SystemCore


class Constructions(SystemCore):
    def intersection(self, other: Any, *, proof: bool | None = None, executor: Any = None) -> Self:
        r"""
        Return the intersection with another system. Its solutions include the sums of solutions of the two.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("x")
            sage: D.ideal(["Dx - 1"]).intersection(D.ideal(["Dx + 1"])).gens()
            (Dx^2 - 1,)
        """
        ours, theirs = self._aligned(other)
        with computation(proof, executor):
            return self._similar(intersection(ours, theirs))

    def syzygy_module(self, *, proof: bool | None = None, executor: Any = None) -> Self:
        r"""
        Return the relations among the generators `P_i`: the rows `(Q_i)` with `\sum Q_i P_i = 0`.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x,y").ideal(["Dx - y", "Dy - x"]).syzygy_module().gens()
            ((-Dy + x, Dx - y),)
        """
        with computation(proof, executor):
            return type(self)(self._module.syzygies(), not self._module.vectors)

    def annihilator(self, vector: Any, *, proof: bool | None = None, executor: Any = None) -> Self:
        r"""
        Return the ideal that kills the class of an operator or row in `M`.

        These are the equations of that combination of the unknowns.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: cauchy_riemann = WeylAlgebra("x,y").system([["Dx", "-Dy"], ["Dy", "Dx"]])
            sage: cauchy_riemann.annihilator([1, 0]).gens()
            (Dx^2 + Dy^2,)
        """
        element = self._read(vector)
        with computation(proof, executor):
            return self._presented(self._module.preimage([element]))

    def rational(self) -> Self:
        r"""
        Return the system with the same generators and coefficients in `K(x)`.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: S = WeylAlgebra("x").ideal(["x*Dx"])
            sage: "Dx" in S, "Dx" in S.rational()
            (False, True)
        """
        return self._similar(self._module.rational())

    def specialize(self, values: dict[Any, Any] | None = None, /, **named: Any) -> Self:
        r"""
        Return the system with values put into the generators for parameters or central letters.

        The values come as keywords or as a dict, and may depend on the other parameters.
        Algebraic numbers enlarge the constants.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: S = WeylAlgebra("x", parameters="a,b").ideal(["x*Dx - a - b"])
            sage: S.specialize(a=1/2, b=0)
            Left ideal (x*Dx - 1/2) of Weyl algebra QQ[x]<Dx>
            sage: S.specialize(a="2*b").gens()
            (x*Dx - 3*b,)
        """
        given = read_assignments(self._signature, values, named)
        point = read_constants(self._signature, list(given.values()))
        signature, scalars = point.signature, dict(zip(given, point.coordinates, strict=True))
        in_use = {name for scalar in scalars.values() for part in scalar_parts(signature, scalar) for key in part
                  for name, exponent in zip(signature.scalar_names, key, strict=True) if exponent}
        target = without_names(signature, set(given) - in_use)
        vectors = (move(substitute(point.extend(vector), signature, scalars), signature, target)
                   for vector in self._module.vectors)
        return self._similar(self._module.like(vectors, target))
