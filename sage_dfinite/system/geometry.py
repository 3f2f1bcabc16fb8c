"""The characteristic variety, the singular locus and the rank."""

from __future__ import annotations

from typing import Any

from sage.rings.integer import Integer

from sage_dfinite import characteristic
from sage_dfinite.algebra.fields import multivariate_ring
from sage_dfinite.cohomology.closure import weyl_closure
from sage_dfinite.computation import computation
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.system.core import SystemCore


class Geometry(SystemCore):
    def _polynomial_module(self) -> Submodule:
        """The system itself, or over ``K(x)`` its Weyl closure: the one polynomial form that it determines."""
        signature = self._signature
        return weyl_closure(self._module) if len(signature.inverted) == signature.n > 0 else self._module

    def holonomic_rank(self, *, proof: bool | None = None, executor: Any = None) -> Any:
        r"""
        Return the number of independent holomorphic solutions at a generic point.

        OUTPUT:

        The dimension of `K(x) \otimes M` over `K(x)`: an integer or ``+Infinity``. Parameters and central
        letters are generic.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: systems.appell_f3().holonomic_rank()
            4
            sage: D = WeylAlgebra("x,y")
            sage: D.ideal(["Dx - Dy^2"]).holonomic_rank()
            +Infinity
            sage: D.ideal(["x", "Dy"]).holonomic_rank()
            0
            sage: D.system([["Dx", "0"], ["0", "Dy"], ["Dy", "Dx"]]).holonomic_rank()
            3

        ALGORITHM:

        The derivatives of the equations, at a random point modulo a prime, bound the rank from above, and their
        exact relations bound it from below. Where the bounds do not meet, the rank is read from the leading terms
        of a basis adapted to the order.
        """
        with computation(proof, executor):
            return characteristic.holonomic_rank(self._module)

    def dimension(self, *, proof: bool | None = None, executor: Any = None) -> Any:
        r"""
        Return the dimension of the characteristic variety, or -1 if `M = 0`.

        Each central letter is one more coordinate. With rational coefficients, this is the dimension
        of the part of the variety above a generic point, plus the number of inverted variables.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("x,y")
            sage: [D.ideal(g).dimension() for g in ([], ["Dx"], ["Dx", "y"], ["Dx", "x"])]
            [4, 3, 2, -1]
        """
        with computation(proof, executor):
            return Integer(characteristic.dimension(self._module))

    def is_holonomic(self, *, proof: bool | None = None, executor: Any = None) -> bool:
        r"""
        Return whether the dimension is at most the number of variables. Central letters count as parameters.

        EXAMPLES:

        A finite rank is not enough::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("x,y")
            sage: S = D.ideal(["Dx", "Dy"]).intersection(D.ideal(["x"]))
            sage: S.holonomic_rank(), S.is_holonomic()
            (1, False)
            sage: systems.appell_f4().is_holonomic()
            True
        """
        with computation(proof, executor):
            return characteristic.is_holonomic(self._module)

    def characteristic_ideal(self, *, proof: bool | None = None, executor: Any = None) -> Any:
        r"""
        Return the ideal of the principal symbols, in ``K[x, xi_x]`` with any central letters.

        For several unknowns it is the annihilator of the graded module of `M`. That depends on the shifts,
        and its radical does not. A system over `K(x)` stands for its Weyl closure.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("x,y")
            sage: D.ideal(["Dx - Dy^2", "Dy^3"]).characteristic_ideal().gens()
            [xi_x^2, xi_x*xi_y, xi_y^2]
            sage: D.system([["Dx", "-Dy"], ["Dy", "Dx"]]).characteristic_ideal()
            Ideal (xi_x^2 + xi_y^2) of Multivariate Polynomial Ring in x, y, xi_x, xi_y over Rational Field
        """
        with computation(proof, executor):
            ideal = characteristic.characteristic_ideal(self._polynomial_module())
            return ideal.to_sage(self._signature.symbol_ring)

    def characteristic_variety(self, *, proof: bool | None = None, executor: Any = None) -> list[Any]:
        r"""
        Return the prime ideals over `K` of the components of the characteristic variety, the largest first.

        A system over `K(x)` stands for its Weyl closure.

        EXAMPLES:

        The two examples of T. Oaku, *Computation of the characteristic variety and the singular locus of a system
        of differential equations with polynomial coefficients* (1994). Maxwell's equations give the light cone::

            sage: from sage_dfinite import *
            sage: cone, = systems.maxwell().characteristic_variety()
            sage: epsilon, mu = cone.base_ring().gens()
            sage: t, x, y, z, tau, xi, eta, zeta = cone.ring().gens()
            sage: epsilon*mu*cone.gen(0) == epsilon*mu*tau^2 - xi^2 - eta^2 - zeta^2
            True

        Appell's `F_3`, with five symbolic parameters::

            sage: for prime in systems.appell_f3().characteristic_variety():
            ....:     print(prime.gens())
            [x, y]
            [x, xi_y]
            [x - 1, xi_y]
            [y, xi_x]
            [y - 1, xi_x]
            [xi_x, xi_y]
            [y^2*xi_y - 2*y*xi_y - xi_x + xi_y, x*y - x - y, x*xi_x - y*xi_y - xi_x + xi_y]

        ALGORITHM:

        Each component for a holonomic system is the conormal variety of its projection, so only ideals of ``K[x]``
        are decomposed. Otherwise Singular decomposes the ideals of the principal symbols.
        """
        with computation(proof, executor):
            ring = self._signature.symbol_ring
            return [prime.to_sage(ring) for prime in characteristic.characteristic_variety(self._polynomial_module())]

    def singular_locus(self, *, proof: bool | None = None, executor: Any = None) -> Any:
        r"""
        Return the radical ideal of the points above which the characteristic variety has a nonzero covector.

        OUTPUT:

        An ideal of ``K[x]``, with any central letters: the unit ideal if there is no such point, and the zero
        ideal if the rank is infinite. A system over `K(x)` stands for its Weyl closure.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: locus = systems.appell_f3().singular_locus()
            sage: x, y = locus.ring().gens()
            sage: locus.gens() == [x*y*(x - 1)*(y - 1)*(x*y - x - y)]
            True

        ::

            sage: WeylAlgebra("x").rational().ideal(["Dx - 1/(x^2 - 2)"]).singular_locus().gens()
            [x^2 - 2]

        The locus need not be a hypersurface::

            sage: WeylAlgebra("x,y").ideal(["x", "y - 1"]).singular_locus()
            Ideal (x, y - 1) of Multivariate Polynomial Ring in x, y over Rational Field
        """
        signature = self._signature
        ring = multivariate_ring(signature.constants, signature.variables + signature.central)
        with computation(proof, executor):
            return characteristic.singular_locus(self._polynomial_module()).to_sage(ring)
