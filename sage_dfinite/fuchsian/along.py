"""A system along an irreducible hypersurface: in which coordinates each question is asked, and its answer."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from sage_dfinite.algebra.points import Point
from sage_dfinite.algebra.scalars import as_scalar, scalar_parts
from sage_dfinite.algebra.signature import Signature, Vector
from sage_dfinite.algebra.transport import move, substitute
from sage_dfinite.characteristic import singular_locus
from sage_dfinite.commutative import Ideal, Polynomial
from sage_dfinite.commutative.terms import flat_polynomial
from sage_dfinite.fuchsian import values
from sage_dfinite.fuchsian.charts import (
    Chart,
    Function,
    composed,
    linear_charts,
    named_chart,
    on_graph,
    operator_of,
    polynomials,
    rational,
)
from sage_dfinite.fuchsian.derived import kept_with
from sage_dfinite.fuchsian.induced import induced_system, presented
from sage_dfinite.fuchsian.lattice import Lattice, lattice_of
from sage_dfinite.fuchsian.symbols import Indicial, Straightened, indicial_ring
from sage_dfinite.groebner.coefficients import as_rational
from sage_dfinite.groebner.submodule import Submodule


def _evaluated(f: Polynomial, signature: Signature, point: Point, coordinates: Sequence[Any]) -> Any:
    """The value of a polynomial in the variables of ``signature``, at coordinates among the scalars of a point."""
    larger = replace(signature, constants=point.signature.constants)
    terms = move(operator_of(signature, f), signature, larger, point.extension.embedding) if f else {}
    return as_scalar(larger, substitute(terms, larger, dict(zip(signature.variables, coordinates, strict=True))))


class Place:
    """
    The generic point of the hypersurface or a smooth ``point``, in a chart that holds it or else on the graph.

    If ``regular`` gives the constant coefficients of a polynomial, the system is Fuchsian here, and its roots are
    the exponents. Then these questions need no basis.
    """

    def __init__(self, system: Straightened, chart: Chart | None, regular: Callable[[], list[Any] | None],
                 point: Point | None = None, coordinates: Sequence[Any] = ()) -> None:
        self._regular = regular
        self.system, self.chart, self.point, self.coordinates = system, chart, point, coordinates
        self.signature = replace(system.signature, constants=point.signature.constants) if point else system.signature

    @cached_property
    def regular_polynomial(self) -> Polynomial | None:
        found = self._regular()
        if found is None:
            return None
        ring, signature = self.system.functions.ring, self.system.signature
        terms = {(0,) * signature.n + (k,): c for k, c in enumerate(found) if c}
        return ring.normalize(flat_polynomial(signature, terms, ring, range(signature.n + 1)))

    def specialized(self, f: Polynomial) -> Polynomial:
        """A polynomial of ``K[x, s]`` here, up to a factor."""
        if self.point is None:
            return self.system.functions.reduced(f)
        source = self.system.signature
        terms = {(0,) * source.n + (k,): c for k, part in enumerate(values.by_powers(f, source))
                 if (c := _evaluated(part, source, self.point, self.coordinates))}
        return flat_polynomial(self.signature, terms, indicial_ring(self.signature), range(source.n + 1))

    def witnesses(self, candidates: Iterable[Iterable[Indicial]]) -> list[Indicial] | None:
        """For each unknown, the first operator whose leading coefficient is not zero here."""
        found = [next((each for each in group if self.specialized(each.leading)), None) for group in candidates]
        return None if any(each is None for each in found) else [each for each in found if each is not None]

    def is_formally_fuchsian(self) -> bool:
        return bool(self.regular_polynomial or self.witnesses(self.system.formally_fuchsian_operators()))

    def is_fuchsian(self) -> bool:
        return bool(self.regular_polynomial or self.fuchsian_witnesses())

    def fuchsian_witnesses(self) -> list[Indicial] | None:
        if not self.is_formally_fuchsian():
            return None
        at_hand = ([each for each in group if each.keeps_order] for group in self.system.formally_fuchsian_operators())
        return self.witnesses(at_hand) or self.witnesses(self.system.fuchsian_operators())

    def require_formally_fuchsian(self) -> None:
        if not self.is_formally_fuchsian():
            where = "at this point of" if self.point else "along"
            raise ValueError(f"the system is not formally Fuchsian {where} the hypersurface, so it has no exponents "
                             "or induced systems there: test with is_formally_fuchsian()")

    def generic_polynomial(self) -> Polynomial:
        """The polynomial of the exponents at the generic point (Corollary 4.2)."""
        self.require_formally_fuchsian()
        functions = self.system.functions
        return self.regular_polynomial or functions.lcm(
            min((each.polynomial for each in group if functions.reduced(each.leading)),
                key=lambda f: f.degree(functions.s)) for group in self.system.formally_fuchsian_operators())

    def exponent_factors(self, strong: bool) -> list[Polynomial]:
        """The irreducible polynomials whose roots are the exponents here, or the strong ones (Theorem 4.1)."""
        self.require_formally_fuchsian()
        functions, ring = self.system.functions, indicial_ring(self.signature)
        if self.point is None:
            return functions.factors(self.generic_polynomial())
        if strong or self.regular_polynomial:
            f = self.generic_polynomial()
            ideals = [[f] if self.specialized(functions.leading(f)) else list(functions.multiples(f))]
        else:
            ideals = [[each.polynomial for each in group] for group in self.system.formally_fuchsian_operators()]
        return [g for g, _ in ring.factor(ring.lcm(ring.gcd(map(self.specialized, ideal)) for ideal in ideals))]


class Along:
    """A system with polynomial coefficients, and an irreducible polynomial ``h``."""

    def __init__(self, module: Submodule, h: Function, coordinates: Mapping[str, Function] | None = None) -> None:
        self.module, self.signature, self.h = module, module.signature, h
        self.ring = polynomials(self.signature)
        named = [] if coordinates is None else [named_chart(self.signature, h, coordinates)]
        self.charts = named + linear_charts(self.signature, h)
        self._systems: dict[Chart | None, Straightened] = {}

    def system_in(self, chart: Chart | None) -> Straightened:
        """The system in a chart; without one, on the graph of ``h``."""
        if chart not in self._systems:
            module, t = (chart.pushed(self.module), chart.t) if chart else (on_graph(self.module, self.h), 0)
            ring = indicial_ring(module.signature)
            equation = ring.variables[t] if chart else self.h.numerator()(*ring.parameters, *ring.variables[1:-1])
            self._systems[chart] = Straightened(kept_with(self.module, module), t, equation)
        return self._systems[chart]

    def place(self, point: Point | None = None) -> Place:
        if point is None:
            chart = next(iter(self.charts), None)
            return Place(self.system_in(chart), chart, self._regular)

        def value(f: Polynomial) -> Any:
            return _evaluated(f, self.signature, point, point.coordinates)

        where, h = f"({', '.join(map(str, point.values))})", self.h.numerator()
        if value(h):
            raise ValueError(f"the point {where} is not on the hypersurface {self.h} = 0: give a point of it")
        if not any(value(h.derivative(x)) for x in self.ring.variables):
            raise ValueError(f"the hypersurface {self.h} = 0 is singular at {where}: give a smooth point of it")
        chart = next((chart for chart in self.charts if value(chart.boundary)), None)
        coordinates = ([value(y.numerator()) / value(y.denominator()) for y in chart.forward] if chart
                       else [value(h), *point.coordinates])

        def regular() -> list[Any] | None:
            """Where no other singularity meets the hypersurface, all is as at its generic point."""
            found = self._regular()
            return found if found and any(map(value, self._other_singularities.generators)) else None

        return Place(self.system_in(chart), chart, regular, point, coordinates)

    def _lattice(self) -> Lattice | None:
        """The lattice, where bases tend to swell: off the coordinate hyperplanes, with parameters or in high degree."""
        h, ideal = self.h.numerator(), self.module
        degree = max(map(sum, self.ring.coefficients(h)))
        is_flat = sum(bool(h.degree(x)) for x in self.ring.variables) == 1
        if ideal.rank > 1 or is_flat or (degree < 3 and not self.signature.parameters):
            return None
        return ideal.remembered(("lattice", h), lambda: lattice_of(ideal, self.h))

    def _regular(self) -> list[Any] | None:
        """The coefficients of the polynomial of the exponents, if the lattice gives them and they are constants."""
        lattice = self._lattice()
        if lattice is None or not all(values.is_constant(c, self.signature) for c in lattice.minimal_polynomial):
            return None
        return [as_scalar(self.signature, operator_of(self.signature, c) if c else {})
                for c in lattice.minimal_polynomial]

    @cached_property
    def _other_singularities(self) -> Ideal:
        return Ideal(self.ring, map(self.ring.flat, singular_locus(self.module).generators)).saturation(
            self.h.numerator())

    def chart_at(self, place: Place, job: str) -> Chart:
        if place.chart is None:
            where = " that are regular at this point" if place.point else ""
            raise ValueError(f"{job} needs coordinates on {self.h} = 0{where}: give them, as in "
                             "S.along(h, coordinates={'u': 'x - y'})")
        return place.chart

    @cached_property
    def functions(self) -> Signature:
        """The algebra whose coefficient field shows the functions on the hypersurface."""
        return rational(self.charts[0].target.without_variables([self.charts[0].t]) if self.charts else self.signature)

    def fuchsian_operators(self, point: Point | None) -> list[Vector]:
        """For each unknown, a Fuchsian operator in its position."""
        place = self.place(point)
        witnesses = place.fuchsian_witnesses()
        if witnesses is None:
            raise ValueError(f"the system is not Fuchsian along {self.h} = 0{' at this point' * bool(point)}, so it "
                             "has no such operator: test with is_fuchsian()")
        chart = self.chart_at(place, "a Fuchsian operator")
        return [chart.pulled({(*key[:-1], position): c for key, c in witness.operator.items()}, self.module)
                for position, witness in enumerate(witnesses)]

    def non_fuchsian_locus(self) -> Ideal:
        """The radical ideal of the points of the hypersurface that are singular or have no Fuchsian operator."""
        ring, h = self.ring, self.h.numerator()
        singular = Ideal(ring, [h, *(h.derivative(x) for x in ring.variables)])
        chart = next((chart for chart in self.charts
                      if Ideal(ring, [h, chart.boundary]).saturation(singular).is_unit()), None)
        old = [self.h.parent()(x) for x in ring.variables]
        images = [*(chart.forward if chart else [self.h, *old]), self.h.parent().zero()]
        loci = (Ideal(ring, [h, *(composed(each.leading, images).numerator() for each in group)])
                for group in self.system_in(chart).fuchsian_operators())
        return singular.intersection(*loci).radical()

    def exponent_polynomial(self, name: str) -> Any:
        place = self.place()
        return values.shown_polynomial(place.generic_polynomial(), place.signature, self.functions, name)

    def exponents(self, point: Point | None, strong: bool = False) -> list[Any]:
        place = self.place(point)
        return self.roots(place.exponent_factors(strong), place)

    def roots(self, factors: Iterable[Polynomial], place: Place) -> list[Any]:
        return values.roots(factors, place.signature, self.functions, self.signature)

    def induced_system(self, exponent: Point) -> Submodule:
        """The induced system for the first coordinate of a point of the chart, which carries its field."""
        place = self.place()
        chart, larger, value = self.chart_at(place, "an induced system"), exponent.signature, exponent.coordinates[0]
        constant = values.coefficients(place.system.functions.constant_part(place.generic_polynomial()), chart.target)
        numbers = [as_scalar(larger, exponent.extend(operator_of(chart.target, c) if c else {})) for c in constant]
        count = max(_natural_steps(numbers, value, larger), default=-1) + 1
        if not count:
            return Submodule.unit_ideal(larger.without_variables([chart.t]))
        lattice = self._lattice() if count == 1 and larger == chart.target else None
        if lattice is not None:
            return presented(Submodule.of_basis(lattice.induced_basis(chart, value)))
        basis = [exponent.extend(vector) for vector in place.system.basis().primitive]
        return induced_system(basis, larger, self.module, chart.t, value, count)


def _natural_steps(coefficients: Sequence[Any], start: Any, signature: Signature) -> list[int]:
    """The natural numbers ``k`` for which ``start + k`` is a root of the polynomial with these scalar coefficients."""
    ring, field = indicial_ring(signature), indicial_ring(signature).flat.fraction_field()

    def lifted(scalar: Any) -> Any:
        top, bottom = (ring.flat({powers + (0,) * len(ring.variables): c for powers, c in part.items()})
                       for part in scalar_parts(signature, scalar))
        return field(top) / bottom

    s = ring.variables[-1] + lifted(start)
    shifted = sum((lifted(c) * s**k for k, c in enumerate(coefficients)), field.zero())
    factors = (values.coefficients(f, signature) for f, _ in ring.factor(shifted.numerator()))
    steps = (as_rational(-factor[0]) for factor in factors if len(factor) == 2)
    return [int(k) for k in steps if k is not None and k >= 0 and k.is_integer()]
