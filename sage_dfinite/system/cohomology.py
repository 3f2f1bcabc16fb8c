"""Resolutions, restriction and integration, localization, and Ext into formal power series."""

from __future__ import annotations

from typing import Any, Self

from sage.modules.free_module import VectorSpace
from sage.rings.integer import Integer

from sage_dfinite.algebra.points import read_point
from sage_dfinite.algebra.reading import as_list, read_count, read_terms, read_variables, read_weight
from sage_dfinite.algebra.transforms import require_plain
from sage_dfinite.cohomology import closure, ext, restriction
from sage_dfinite.computation import computation
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.system.core import SystemCore
from sage_dfinite.system.resolutions import CohomologicalSolutions, FreeResolution, free_resolution


class Cohomology(SystemCore):
    def free_resolution(self, weight: Any = None, length: Any = None, *, proof: bool | None = None,
                        executor: Any = None) -> FreeResolution:
        r"""
        Return a free resolution `M \leftarrow F_0 \leftarrow F_1 \leftarrow \cdots`, with `F_0 = D^r`.

        INPUT:

        - ``weight`` -- `n` numbers `w`, which mean `-w` on the variables and `w` on the derivations, or `2n`
          numbers `(u, v)` with `u + v \geq 0`. The resolution is then adapted: its initial forms, for the
          weight and the shifts, resolve the initial module. Without a weight the shifts are total degrees
        - ``length`` -- the last index that is wanted; by default the resolution goes on to its end

        Each map is computed when it is first asked for.

        ALGORITHM:

        Syzygies under Schreyer's orders in the homogenized algebra, of only as many generators at each step as
        the module and its initial module need (Oaku and Takayama, *Minimal free resolutions of homogenized
        D-modules*, 2001). The result is small, but its ranks and length need not be the least possible.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: F = WeylAlgebra("x,y").ideal(["x*Dx - 2", "Dy"]).free_resolution([1, 1]); F
            D^1 <-- D^2 <-- D^1 <-- 0
            sage: F.differential(1)
            [x*Dx - 2]
            [      Dy]
            sage: F.differential(2) * F.differential(1)
            [0]
            sage: F.shifts(1), F.shifts(2)
            ((0, 1), (1,))
        """
        require_plain(self._signature, "a free resolution")
        last = None if length is None else read_count(length, "length")
        with computation(proof, executor):
            return free_resolution(self._module, weight, last, executor)

    def _system_or_space(self, module: Submodule) -> Any:
        signature = module.signature
        if signature.width:
            return self._presented(module)
        return VectorSpace(signature.constants, 0 if module.is_whole() else module.rank)

    def restriction(self, along: Any, degree: Any = 0, *, proof: bool | None = None, executor: Any = None) -> Any:
        r"""
        Return the restriction to the subspace where some variables vanish.

        INPUT:

        - ``along`` -- a variable or a list of variables
        - ``degree`` -- a natural number `i`, for the cohomology `H^{-i}`

        OUTPUT:

        A system in the other variables with no redundant unknown, or a vector space if no variable is left.
        In degree 0 it presents `M / \sum x_j M`. Its unknowns are then derivatives of the given ones on the
        subspace, those of low order being kept, so one unknown that generates keeps its meaning.

        ALGORITHM:

        Oaku and Takayama, *Algorithms for D-modules*, 2001: an adapted resolution, cut down to the weights
        between the integer roots of the b-function. A system with no b-function raises a ``ValueError``.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("x,y")
            sage: D.ideal(["Dx - y", "Dy - x - 1"]).restriction("x").gens()
            (Dy - 1,)
            sage: delta = D.ideal(["x", "Dy - y"])
            sage: delta.restriction("x").gens(), delta.restriction("x", 1).gens()
            ((1,), (-Dy + y,))
            sage: delta.restriction(["x", "y"], 1)
            Vector space of dimension 1 over Rational Field
        """
        indices, index = read_variables(self._signature, along), read_count(degree, "degree")
        with computation(proof, executor):
            return self._system_or_space(restriction.restriction(self._module, indices, index))

    def integration(self, along: Any, degree: Any = 0, *, proof: bool | None = None, executor: Any = None) -> Any:
        r"""
        Return the integral over some variables.

        INPUT:

        - ``along`` -- a variable or a list of variables
        - ``degree`` -- a natural number `i`, for the cohomology `H^{-i}`

        OUTPUT:

        A system in the other variables with no redundant unknown, or a vector space if no variable is left.
        In degree 0 it presents `M / \sum \partial_j M`, whose unknowns are moments of the given ones, those of
        low degree being kept. Integrals of solutions satisfy it if they have no boundary terms.

        ALGORITHM:

        The :meth:`restriction` of the Fourier transform.

        EXAMPLES:

        The integral of `e^{xt - t^2}` over `t` is a multiple of `e^{x^2/4}`::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("t,x").ideal(["Dt + 2*t - x", "Dx - t"]).integration("t").gens()
            (-2*Dx + x,)

        The de Rham cohomology of the line::

            sage: line = WeylAlgebra("t").ideal(["Dt"])
            sage: [line.integration("t", i).dimension() for i in (0, 1)]
            [0, 1]
        """
        indices, index = read_variables(self._signature, along), read_count(degree, "degree")
        with computation(proof, executor):
            return self._system_or_space(restriction.integration(self._module, indices, index))

    def localization(self, f: Any, *, proof: bool | None = None, executor: Any = None) -> Self:
        r"""
        Return a system that presents `M[1/f]`, for a nonzero polynomial `f`.

        The system must be holonomic where `f` does not vanish. The unknowns of the result are the given ones
        divided by `f^k`, for the least `k \geq 0` with which these generate `M[1/f]`.

        ALGORITHM:

        Oaku, Takayama and Walther, *A localization algorithm for D-modules*, 2000.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("x,y")
            sage: D.ideal(["Dx", "Dy"]).localization("x").gens()
            (Dy, x*Dx + 1)
            sage: poles = D.ideal(["Dx", "Dy"]).localization("x^2 - y^3")
            sage: poles == D.ideal(["3*x*Dx + 2*y*Dy + 6", "3*y^2*Dx + 2*x*Dy"])
            True
            sage: D.ideal(["x", "Dy"]).localization("x").gens()
            (1,)
        """
        signature = self._signature
        terms = read_terms(signature, f)
        if not terms or any(any(key[signature.n:]) for key in terms):
            raise ValueError(f"can only localize at a nonzero polynomial in the variables, not at {f}")
        with computation(proof, executor):
            return self._similar(closure.localization(self._module, terms))

    def weyl_closure(self, *, proof: bool | None = None, executor: Any = None) -> Self:
        r"""
        Return all operators with polynomial coefficients that lie in the system over `K(x)`.

        The rank must be finite; the coefficients may be polynomials or rational functions. The closure consists
        of all operators that kill the holomorphic solutions at a generic point, and it is holonomic.

        ALGORITHM:

        The kernel of `M \to M[1/f]` for an `f` that vanishes on the singular locus (Tsai, *Algorithms for
        associated primes, Weyl closure, and local cohomology of D-modules*, 2002).

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("x")
            sage: D.ideal(["x*Dx - 2"]).weyl_closure().gens()
            (x*Dx - 2, Dx^3)
            sage: D.rational().ideal(["Dx - 1/x"]).weyl_closure()
            Left ideal (Dx^2, x*Dx - 1) of Weyl algebra QQ[x]<Dx>
        """
        with computation(proof, executor):
            return self._similar(closure.weyl_closure(self._module))

    def _at(self, point: Any) -> Submodule:
        """The module translated so that the point is the origin."""
        module = self._module
        ext.require_weyl_algebra(self._signature, "Ext into power series")
        if point is None:
            return module
        place = read_point(self._signature, point)
        if not any(place.coordinates) and place.signature == self._signature:
            return module
        vectors = [place.to_origin(vector) for vector in module.vectors]
        key = ("translated", place.signature, tuple(frozenset(vector.items()) for vector in vectors))
        return module.remembered(key, lambda: module.like(vectors, place.signature))

    def _positive_weight(self, weight: Any) -> tuple[int, ...]:
        n = self._signature.n
        if weight is None:
            return (1,) * n
        weights = read_weight(self._signature, weight)[n:] if len(as_list(weight)) == n else (0,)
        if not all(isinstance(w, int) and w > 0 for w in weights):
            raise ValueError(f"the weight must be {n} positive integers, one for each variable, not {weight}")
        return weights

    def ext_dimensions(self, point: Any = None, *, weight: Any = None, proof: bool | None = None,
                       executor: Any = None) -> list[Any]:
        r"""
        Return the dimensions of `\mathrm{Ext}^0, \dots, \mathrm{Ext}^n` of `M` into formal power series.

        INPUT:

        - ``point`` -- where the series are taken; by default the origin
        - ``weight`` -- `n` positive integers, by default ones; it changes the work and not the answer

        A system with no b-function at the point raises a ``ValueError``; a holonomic one always has one.

        ALGORITHM:

        `\mathrm{Ext}^i` is dual to `H^{-i}` of the :meth:`restriction` to the point. Only the terms of a
        resolution that reach the truncated complex are computed. Ranks come from exact sparse elimination.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: S = WeylAlgebra("x,y").ideal(["x*Dx - 1", "y*Dy - 2"])
            sage: S.ext_dimensions(), S.ext_dimensions([1, 0]), S.ext_dimensions([1, 1], weight=[2, 3])
            ([1, 2, 1], [1, 1, 0], [1, 0, 0])
        """
        weights = self._positive_weight(weight)
        with computation(proof, executor):
            return [Integer(dimension) for dimension in ext.ext_dimensions(self._at(point), weights)]

    def cohomological_solutions(self, degree: Any, point: Any = None, precision: Any = 10, *, weight: Any = None,
                                proof: bool | None = None, executor: Any = None) -> CohomologicalSolutions:
        r"""
        Return a basis of `\mathrm{Ext}^i` of `M` into formal power series.

        INPUT:

        - ``degree`` -- the natural number `i`
        - ``point`` -- by default the origin; the series are in ``x - point``, written in ``x``
        - ``precision`` -- every entry is exact below this total degree
        - ``weight`` -- `n` positive integers, by default ones, to which the resolution is adapted

        OUTPUT:

        A sequence of vectors of power series. Map `i + 1` of its ``resolution()`` kills them, and they are
        independent modulo the image of map `i`. In degree 0 they are the series solutions. Asking again with
        a higher precision extends the same classes.

        ALGORITHM:

        Takayama, *An algorithm for constructing cohomological series solutions of holonomic systems*, 2004.

        EXAMPLES:

        Example 4.3 of that paper as it is printed, where the solution diverges::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("x,y")
            sage: P, Q = D("x*(x*Dx + y*Dy + 2)*(x*Dx + 3)"), D("y*(x*Dx + y*Dy + 2)*(y*Dy + 5)")
            sage: S = D.ideal([D("x*Dx") - P, D("y*Dy") - Q])
            sage: S.ext_dimensions()
            [1, 2, 1]
            sage: S.cohomological_solutions(0, precision=3)
            [(1 + 6*x + 10*y + 36*x^2 + 90*x*y + 90*y^2 + O(x, y)^3)]
            sage: classes = S.cohomological_solutions(1, precision=8)
            sage: A = classes.resolution().differential(2)
            sage: [all(sum(a(f) for a, f in zip(row, c)) == 0 for row in A.rows()) for c in classes]
            [True, True]

        The true system of Appell's `F_2(2, 3, 5, 1, 1)`::

            sage: S = D.ideal([D("(x*Dx)^2") - P, D("(y*Dy)^2") - Q])
            sage: S.cohomological_solutions(0, precision=3)
            [(1 + 6*x + 10*y + 18*x^2 + 90*x*y + 45*y^2 + O(x, y)^3)]
            sage: [len(S.cohomological_solutions(i, precision=3)) for i in range(3)]
            [1, 2, 1]
        """
        index, digits = read_count(degree, "degree"), read_count(precision, "precision")
        weights = self._positive_weight(weight)
        with computation(proof, executor):
            return CohomologicalSolutions(ext.classes(self._at(point), weights, index), digits)
