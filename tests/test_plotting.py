"""Pictures show the right points, render, and refuse what they cannot show."""

import pytest
from sage.rings.number_field.number_field import NumberField, QuadraticField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_dfinite import WeylAlgebra, plot_roots, systems

pytest.importorskip("sage.plot.all")

D = WeylAlgebra("x,y")
t = QQ["t"].gen()


def shapes(picture, kind):
    return [shape for shape in picture if type(shape).__name__ == kind]


def dots(picture):
    return sorted(place for shape in shapes(picture, "Point") for place in zip(shape.xdata, shape.ydata, strict=True))


def legend(picture):
    return {shape.options()["legend_label"]: shape for shape in picture if shape.options().get("legend_label")}


def power_of(f, algebra=D):
    """The system of the cube root of ``f``."""
    f = algebra(f)
    return algebra.ideal([3 * f * d - (d * f - f * d) for d in algebra.gens()])


def test_real_roots_are_as_high_as_their_multiplicity():
    b = (t + 1) ** 3 * (2 * t + 1) * (t**2 - 2)
    for given in (b, b.factor(), str(b), QQ["a"].fraction_field()["t"](b)):
        xs, ys = zip(*dots(plot_roots(given)), strict=True)
        assert xs == pytest.approx((-(2**0.5), -1, -0.5, 2**0.5))
        assert ys == (1, 3, 1, 1)


def test_complex_roots_lie_in_the_plane():
    picture = plot_roots("(s + sqrt(-1))^2*(s - 2)")
    assert dots(picture) == [(0, -1), (2, 0)]
    assert [(text.x, text.y, "2" in text.string) for text in shapes(picture, "Text")] == [(0, -1, True)]


def test_the_locus_has_each_curve_with_its_exponents():
    picture = systems.appell_f3().plot_singular_locus()
    assert len(shapes(picture, "ContourPlot")) == len(legend(picture)) == 5
    assert "$x = 0$\nexponents: $0$, $a_{2} - c + 1$, $b_{2} - c + 1$" in legend(picture)


def test_the_default_window_finds_a_distant_curve():
    picture = power_of("(x - 100)^2 + (y + 50)^2 - 4").plot_singular_locus(exponents=False)
    assert 90 < picture.xmin() < 98 < 102 < picture.xmax() < 110
    values = [value for row in shapes(picture, "ContourPlot")[0].xy_data_array for value in row]
    assert min(values) == pytest.approx(-4, abs=0.01)


def test_real_points_on_no_arc_are_drawn():
    assert dots(power_of("y^2 - (x - 2)^2*(x - 3)").plot_singular_locus(exponents=False)) == [(2, 0)]
    picture = D.ideal(["x^2 - 4", "2*y - x"]).plot_singular_locus(("-3", "7/2"), (-2, 2))
    assert dots(picture) == [(-2, -1), (2, 1)]
    assert (picture.xmin(), picture.xmax()) == (-3, 3.5)


def test_the_staircase_has_both_kinds_of_exponents():
    picture = D.annihilator(["x + y", "x*y"]).plot_staircase()
    centres = [(sum(square.xdata) / 4, sum(square.ydata) / 4) for square in shapes(picture, "Polygon")]
    assert centres == [(0, 0), (1, 0)]
    assert list(legend(picture)["initial"]) == [(1, 0), (1, 1)]


def test_each_unknown_has_its_staircase():
    pictures = WeylAlgebra("x").system([["x*Dx - 2", "0"], ["0", "x*Dx - 5"]]).plot_staircase()
    assert [list(legend(picture)["initial"]) for picture in pictures] == [[(2, 0)], [(5, 0)]]


@pytest.mark.parametrize("draw", [
    lambda: plot_roots("1"),
    lambda: plot_roots("s + 1"),
    lambda: plot_roots("(s + 1)*(s + 1/1000)*s*(s^2 - 2)"),
    lambda: plot_roots("(s^2 + 1)^2"),
    lambda: systems.appell_f4().plot_singular_locus(),
    lambda: D.ideal(["Dx", "Dy"]).plot_singular_locus(),
    lambda: WeylAlgebra("x,y", parameters="a").ideal(["(x*Dx)^2 - a", "(y*Dy)^2 + y*Dy + 1"]).plot_singular_locus(),
    lambda: D.ideal(["1"]).plot_staircase(),
    lambda: systems.gauss().plot_staircase([1]),
])
def test_pictures_render(draw, tmp_path):
    draw().save(str(tmp_path / "picture.png"), dpi=30)
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")


def over(field):
    return WeylAlgebra(PolynomialRing(field, "x,y"))


@pytest.mark.parametrize(("draw", "cause"), [
    (lambda: plot_roots("0"), "zero polynomial"),
    (lambda: plot_roots("s - a"), "one variable"),
    (lambda: plot_roots(systems.gauss().b_function("x")), "depend on parameters"),
    (lambda: systems.gauss().plot_singular_locus(), "two variables"),
    (lambda: D.ideal(["Dx"]).plot_singular_locus(), "whole plane"),
    (lambda: power_of("x - a", WeylAlgebra("x,y", parameters="a")).plot_singular_locus(), "depends on parameters"),
    (lambda: power_of("x - i*y", over(QuadraticField(-1, "i"))).plot_singular_locus(), "not real"),
    (lambda: power_of("x - r", over(NumberField(t**3 - 2, "r"))).plot_singular_locus(), "embedding"),
    (lambda: power_of("x").plot_singular_locus((1, 1)), "increasing"),
    (lambda: power_of("x").plot_singular_locus(3), "pair of real numbers"),
    (lambda: systems.lauricella_fd(3).plot_staircase(), "one or two variables"),
])
def test_errors_name_the_cause(draw, cause):
    with pytest.raises(ValueError, match=cause):
        draw()
