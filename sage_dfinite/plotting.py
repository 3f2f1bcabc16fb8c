"""Pictures: singular loci in the plane, roots of b-functions, and staircases of exponents."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, pairwise, product
from types import ModuleType
from typing import Any

from sage.misc.latex import latex, latex_variable_name
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.structure.factorization import Factorization

from sage_dfinite.algebra.fields import complex_embedding, is_rational
from sage_dfinite.algebra.polynomials import read_polynomial
from sage_dfinite.algebra.reading import as_list, read_rational
from sage_dfinite.algebra.scalars import scalar_parts
from sage_dfinite.algebra.signature import Signature
from sage_dfinite.commutative import Ideal

COLORS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7f3c8d", "#777777")
MOST_LABELLED_ROOTS = 14

Range = tuple[float, float]
Place = tuple[float, float]


def _graphics() -> ModuleType:
    try:
        import sage.plot.all as graphics
    except ImportError as error:
        raise ImportError("plots need Sage's graphics: install passagemath-plot and passagemath-symbolics") from error
    return graphics


def _complex(signature: Signature, number: Any) -> Any:
    """An element of ``ground`` in ``QQbar``."""
    if is_rational(number):
        return QQbar(QQ(number))
    embedding = complex_embedding(signature.number_field)
    if embedding is None:
        raise ValueError(f"{signature.from_ground(number)} has no place in the complex plane: "
                         "give the number field an embedding")
    return embedding(signature.from_ground(number))


def _legend_entry(label: str, place: Place, **style: Any) -> Any:
    """A line of no length, for shapes that Sage's legends leave out."""
    return _graphics().line([place, place], legend_label=label, **style)


def _framed(picture: Any, xs: Range, ys: Range, **options: Any) -> Any:
    """The picture in a frame, with its legend to the right."""
    corners = list(zip(xs, ys, strict=True))
    # Sage takes the options of a whole picture only with a shape, so add one that does not show.
    picture += _graphics().line(corners, alpha=0, frame=True, axes=False, axes_labels_size=1.2, **options)
    picture.set_axes_range(*xs, *ys)
    picture.set_legend_options(loc=(1.04, 0), shadow=False, fancybox=False, back_color="white", handlelength=1.5,
                               labelspacing=0.8, numpoints=1, markerscale=1, font_size=11)
    return picture


def _roots(b: Any) -> list[tuple[Any, int]]:
    """The roots in ``QQbar`` of a polynomial in one variable, with their multiplicities."""
    operator = read_polynomial(b.value() if isinstance(b, Factorization) else b)
    signature, terms = operator._signature, operator._terms
    if not terms:
        raise ValueError("every number is a root of the zero polynomial: a b-function of 0 means that there is none")
    used = [x for i, x in enumerate(signature.variables) if any(key[i] for key in terms)]
    if len(used) > 1:
        raise ValueError(f"expected a polynomial in one variable, but it has {', '.join(used)}: "
                         "give values to the parameters first")
    unit, coefficients = ~terms[max(terms)], {}
    for key, c in terms.items():
        parts = scalar_parts(signature, unit * c)
        if any(any(exponent) for part in parts for exponent in part):
            raise ValueError("the roots depend on parameters: give them values first, as S.specialize does")
        (numerator,), (denominator,) = (part.values() for part in parts)
        coefficients[sum(key)] = numerator / denominator
    factors = signature.ground["s"](coefficients).factor()
    return sorted(((root, int(power)) for factor, power in factors
                   for root in QQbar["s"]([_complex(signature, c) for c in factor]).roots(multiplicities=False)),
                  key=lambda pair: (pair[0].real(), pair[0].imag()))


def _root_ticks(roots: Sequence[Any], window: Range, heights: list[int]) -> dict[str, Any]:
    """Mark the roots themselves on the axis, where there is room."""
    gaps = [float(b - a) for a, b in pairwise(roots)]
    if not roots or min(gaps, default=float("inf")) * 2 * MOST_LABELLED_ROOTS < window[1] - window[0]:
        return {"ticks": [None, heights]}
    labels = [f"${_short_latex(root)}$".replace(r"\frac", r"\dfrac") for root in roots]
    return {"ticks": [list(map(float, roots)), heights], "tick_formatter": [labels, None]}


def _window(values: Iterable[float], share: float, least: float) -> Range:
    values = list(values) or [0.0]
    low, high = min(values), max(values)
    margin = max(least, share * (high - low))
    return low - margin, high + margin


def _real_roots_picture(roots: Sequence[tuple[Any, int]]) -> Any:
    graphics, tops = _graphics(), [(float(root.real()), power) for root, power in roots]
    picture = graphics.point(tops, color=COLORS[0], size=40, zorder=5)
    for x, y in tops:
        picture += graphics.line([(x, 0), (x, y)], color=COLORS[0], thickness=1.2)
    xs, height = _window((x for x, _ in tops), 0.06, 0.1), max((y for _, y in tops), default=1)
    ticks = _root_ticks([root.real() for root, _ in roots], xs, list(range(0, height + 1, 1 + height // 8)))
    return _framed(picture, xs, (0, height + 0.4), figsize=(8, 3), axes_labels=["root", "multiplicity"], **ticks)


def _complex_roots_picture(roots: Sequence[tuple[Any, int]]) -> Any:
    graphics, places = _graphics(), [(float(root.real()), float(root.imag())) for root, _ in roots]
    picture = graphics.point(places, color=COLORS[0], size=40, zorder=5)
    for place, (_, power) in zip(places, roots, strict=True):
        if power > 1:
            picture += graphics.text(rf"  $\times {power}$", place, color="black", horizontal_alignment="left",
                                     vertical_alignment="bottom")
    xs, ys = (_window(values, 0.15, 0.5) for values in zip(*places, strict=True))
    return _framed(picture, xs, ys, gridlines=True, axes_labels=["real part", "imaginary part"])


def plot_roots(b: Any) -> Any:
    r"""
    Return a picture of the roots of a b-function, with their multiplicities.

    INPUT:

    - ``b`` -- a nonzero polynomial in one variable, or its factorization, whose roots depend on no parameter

    OUTPUT: a Sage ``Graphics`` object. If all roots are real, each has a stem as high as its
    multiplicity. Otherwise they are points of the complex plane, and the multiple ones are labelled.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: plot_roots(bernstein_sato_polynomial("x^5 + x^2*y^2 + y^5"))
        Graphics object consisting of ... graphics primitives
        sage: plot_roots("(s^2 + 1)*(s + 1)^2")
        Graphics object consisting of ... graphics primitives
    """
    roots = _roots(b)
    return (_complex_roots_picture if any(root.imag() for root, _ in roots) else _real_roots_picture)(roots)


def _read_range(bounds: Any) -> Range:
    try:
        low, high = (float(read_rational(x) if isinstance(x, str) else x) for x in as_list(bounds))
    except (TypeError, ValueError):
        raise ValueError(f"a range must be a pair of real numbers, such as (-2, 3), not {bounds!r}") from None
    if not -float("inf") < low < high < float("inf"):
        raise ValueError(f"a range must be finite and increasing, but it is ({low:g}, {high:g})")
    return low, high


class _RealLocus:
    """The real picture of a locus in the plane that depends on no parameter."""

    def __init__(self, signature: Signature, locus: Ideal) -> None:
        self.signature, self.ring = signature, locus.ring
        if locus.is_zero():
            raise ValueError("the singular locus is the whole plane, since the system has infinite rank")
        components = locus.minimal_primes()
        self.curves = [prime.basis[0] for prime in components if prime.dimension() == 1]
        self.isolated = [place for prime in components if prime.dimension() == 0 for place in self._zeros(prime.basis)]
        # A real curve may have points that lie on no real arc; they are singular.
        self.nodes = [place for h in self.curves for place in self._zeros([h, *map(h.derivative, self.ring.variables)])]

    def real_terms(self, f: Any) -> dict[tuple[int, ...], Any]:
        groups = self.ring.coefficients(f)
        if any(any(exponent) for group in groups.values() for exponent in group):
            raise ValueError("the singular locus depends on parameters: give them values with specialize")
        terms = {exponent: _complex(self.signature, c) for exponent, group in groups.items() for c in group.values()}
        if any(c.imag() for c in terms.values()):
            raise ValueError("the singular locus has equations that are not real, so it has no real picture: "
                             "see singular_locus")
        return {exponent: c.real() for exponent, c in terms.items()}

    def _zeros(self, equations: Sequence[Any]) -> list[Place]:
        """The real zeros, if there are finitely many complex ones."""
        ideal, all_terms = Ideal(self.ring, equations), [self.real_terms(f) for f in equations]
        if ideal.dimension() != 0:
            return []
        coordinates = (
            AA["t"]({sum(e): c for e, c in self.real_terms(ideal.eliminate([other]).basis[0]).items()})
            .roots(multiplicities=False) for other in (1, 0)
        )
        return [(float(x), float(y)) for x, y in product(*coordinates)
                if all(sum(c * x**i * y**j for (i, j), c in terms.items()) == 0 for terms in all_terms)]

    def landmarks(self) -> list[Place]:
        """The points that a default window shows: crossings, turning points, and the nearest to the origin."""
        x, y = self.ring.variables
        equations = [*combinations(self.curves, 2), *(
            (h, g) for h in self.curves
            for g in (h.derivative(x), h.derivative(y), x * h.derivative(y) - y * h.derivative(x))
        )]
        return [*self.isolated, *(place for pair in equations for place in self._zeros(pair))]

    def function(self, h: Any) -> Callable[[float, float], float]:
        terms = [(i, j, float(c)) for (i, j), c in self.real_terms(h).items()]
        return lambda x, y: sum(c * x**i * y**j for i, j, c in terms)


def singular_locus_picture(signature: Signature, locus: Ideal, describe: Callable[[Any], str] | None,
                           x_range: Any, y_range: Any) -> Any:
    """Draw each curve ``h = 0`` of a locus in a colour of its own, with ``describe(h)`` in the legend."""
    ranges = [None if bounds is None else _read_range(bounds) for bounds in (x_range, y_range)]
    graphics, real = _graphics(), _RealLocus(signature, locus)
    landmarks = real.landmarks() if None in ranges else []
    span = max((max(values) - min(values) for values in zip(*landmarks, strict=True)), default=0)
    xs, ys = (ranges[i] or _window((place[i] for place in landmarks), 0, span or 2) for i in (0, 1))
    picture = graphics.Graphics()
    for k, h in enumerate(real.curves):
        color, equation = COLORS[k % len(COLORS)], real.ring.to_sage(h, signature.polynomial_ring)
        label = f"${latex(equation)} = 0$" + (f"\n{describe(equation)}" if describe else "")
        picture += graphics.implicit_plot(real.function(h), xs, ys, color=color, linewidth=2, plot_points=250)
        picture += _legend_entry(label, (xs[0], ys[0]), color=color, thickness=2)
    if real.nodes:
        picture += graphics.point(real.nodes, color="black", size=15, zorder=5)
    if real.isolated:
        picture += graphics.point(real.isolated, color="black", size=45, zorder=5, legend_label="isolated point")
    labels = [f"${latex_variable_name(x)}$" for x in signature.variables]
    return _framed(picture, xs, ys, aspect_ratio=1, figsize=(10, 5), axes_labels=labels)


def _short_latex(value: Any) -> str:
    """LaTeX, with three digits for an irrational number of ``QQbar``."""
    if value.parent() not in (AA, QQbar):
        return str(latex(value))
    if is_rational(value):
        return str(latex(QQ(value)))
    return f"{complex(value):.3g}".replace("j", "i") if value.imag() else f"{float(value.real()):.3g}"


def exponents_label(along: Any) -> str:
    """The exponents along a hypersurface, for a legend."""
    if not along.is_formally_fuchsian():
        return "not formally Fuchsian"
    try:
        exponents = along.exponents()
    except ValueError:  # they are algebraic over the parameters or the functions on the curve
        return f"exponents: roots of ${latex(along.exponent_polynomial())}$"
    return "exponents: " + (", ".join(f"${_short_latex(exponent)}$" for exponent in exponents) or "none")


def staircase_picture(names: Sequence[str], parametric: Iterable[Sequence[int]], initial: Iterable[Sequence[int]],
                      title: str | None = None) -> Any:
    """Draw parametric exponents as squares and initial ones as dots, in one or two variables."""
    graphics = _graphics()
    squares, dots = ([(int(e[0]), int(sum(e[1:]))) for e in exponents] for exponents in (parametric, initial))
    width, height = (max((place[i] for place in squares + dots), default=0) + 1 for i in (0, 1))
    height *= len(names) - 1
    picture = graphics.point(list(product(range(width + 1), range(height + 1))), color="#bbbbbb", size=8, zorder=2)
    for x, y in squares:
        corners = [(x - 0.5, y - 0.5), (x + 0.5, y - 0.5), (x + 0.5, y + 0.5), (x - 0.5, y + 0.5)]
        picture += graphics.polygon(corners, color="#cde4f2", edgecolor=COLORS[0], thickness=1, zorder=1)
    if squares:
        picture += _legend_entry("parametric", squares[0], color="#cde4f2", marker="s", markersize=12, linestyle="",
                                 zorder=0, markeredgecolor=COLORS[0])
    if dots:
        picture += graphics.line(dots, color=COLORS[1], marker="o", markersize=9, linestyle="", zorder=5,
                                 legend_label="initial")
    labels = [f"exponent of ${latex_variable_name(x)}$" for x in names] + [""]
    ticks = [list(range(0, size + 1, 1 + size // 16)) for size in (width, height)]
    return _framed(picture, (-0.5, width + 0.5), (-0.5, height + 0.5), aspect_ratio=1, axes_labels=labels[:2],
                   title=title, ticks=ticks if height else [ticks[0], []])


def stacked(pictures: Sequence[Any]) -> Any:
    """One picture above the other, so that each legend has room."""
    return _graphics().graphics_array(pictures, len(pictures), 1)
