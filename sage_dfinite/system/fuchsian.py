"""A system along a hypersurface, and along each hypersurface of its singular locus."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sage_dfinite.characteristic import singular_locus
from sage_dfinite.computation import computation
from sage_dfinite.system.core import SystemCore
from sage_dfinite.system.hypersurface import Hypersurface, read_equation, require_usable
from sage_dfinite.system.report import Report, RiemannScheme


class Fuchsian(SystemCore):
    def along(self, h: Any, coordinates: Mapping[Any, Any] | None = None) -> Hypersurface:
        r"""
        Return the system seen along the irreducible hypersurface `h = 0`.

        INPUT:

        - ``h`` -- a polynomial that is irreducible over the constants
        - ``coordinates`` -- (optional) a dict from `n - 1` names to rational functions, which together with `h`
          must be a birational map. By default the first variable in which `h` is linear is solved for, and the
          others stay. The decision and the exponents need no coordinates.

        EXAMPLES:

        Example 6.1 of Oaku, *Algorithmic methods for Fuchsian systems of linear partial differential
        equations* (1995)::

            sage: from sage_dfinite import *
            sage: Y = systems.appell_f3().along("x")
            sage: Y.is_fuchsian(), Y.is_fuchsian((0, 0)), Y.is_fuchsian((0, 1))
            (True, True, True)
            sage: Y.exponents()
            [0, a2 - c + 1, b2 - c + 1]
            sage: [Y.induced_system(e).gens() for e in Y.exponents()]
            [((y^2 - y)*Dy^2 + (a2*y + b2*y + y - c)*Dy + a2*b2,), (y*Dy + a2,), (y*Dy + b2,)]

        Its Example 6.2::

            sage: Y = systems.appell_f4().along("x^2 + y^2 - 2*x*y - 2*x - 2*y + 1", {"u": "x - y"})
            sage: Y.is_fuchsian(), Y.is_fuchsian((1, 0)), Y.is_fuchsian((0, 1))
            (True, True, True)
            sage: Y.exponents()
            [0, -a - b + c + c2 - 1/2]
            sage: Y.induced_system(0).holonomic_rank()
            3
            sage: Y.induced_system("c + c2 - a - b - 1/2").gens()
            ((u^2 - 1)*Du - 2*a*u - 2*b*u + 3*c*u + 3*c2*u - 2*u - c + c2,)
            sage: [P.formal_symbol("t").order() for P in Y.groebner_basis()]
            [3, 2, 2]

        A hypersurface must be irreducible::

            sage: systems.appell_f3().along("x*y")
            Traceback (most recent call last):
            ...
            ValueError: x*y is reducible: look along each of its irreducible factors, x, y
        """
        return Hypersurface(self, h, coordinates)

    def riemann_scheme(self, coordinates: Mapping[Any, Any] | None = None, *, proof: bool | None = None,
                       executor: Any = None) -> RiemannScheme:
        r"""
        Return a report for each irreducible hypersurface of the singular locus in affine space.

        INPUT:

        - ``coordinates`` -- (optional) a dict from some of the hypersurfaces to their coordinates, as for
          :meth:`along`

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: systems.gauss().riemann_scheme()
            Along x = 0: Fuchsian
              exponent 0
                the boundary values are free
              exponent -c + 1
                the boundary values are free
            Along x - 1 = 0: Fuchsian
              exponent 0
                the boundary values are free
              exponent -a - b + c
                the boundary values are free
            sage: parabola = "x^2 + y^2 - 2*x*y - 2*x - 2*y + 1"
            sage: scheme = systems.appell_f4(1/2, 1/3, 1/5, 1/7).riemann_scheme({parabola: {"u": "x - y"}})
            sage: [S.holonomic_rank() for S in scheme[-1].induced_systems().values()]
            [3, 1]
        """
        require_usable(self._signature, "a Riemann scheme", generic=False)
        if not isinstance(coordinates, Mapping | None):
            raise TypeError("coordinates must be a dict from hypersurfaces to their coordinates")
        with computation(proof, executor):
            locus = singular_locus(self._module)
            if locus.is_zero():
                raise ValueError("the singular locus is the whole space: choose hypersurfaces and use along(h)")
            ring = locus.ring
            factors = [f for f, _ in ring.factor(ring.gcd(locus.generators))]
            chosen = {}
            for h, names in (coordinates or {}).items():
                factor = ring.normalize(ring.flat(read_equation(self._signature, h).numerator()))
                if factor not in factors:
                    raise ValueError(f"{h} is not a hypersurface of the singular locus; those are {factors}")
                chosen[factor] = h, names
            return RiemannScheme(Report(self.along(*chosen.get(f, (f,)))) for f in factors)
