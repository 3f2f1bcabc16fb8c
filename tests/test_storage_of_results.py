"""
Hypersurfaces, reports, resolutions and cohomological solutions open whole, now and from each format's fixture.

Run this file with a file name to write the samples in the current format. Never rewrite an existing fixture.
"""

import pickle
import pickletools
import sys
from functools import cache
from pathlib import Path

import pytest

from sage_dfinite import WeylAlgebra, systems
from sage_dfinite.groebner import basis, filtered
from sage_dfinite.system import result_storage

PARABOLA = "x^2 + y^2 - 2*x*y - 2*x - 2*y + 1"


def monomial():
    return WeylAlgebra("x,y,z").ideal(["x*Dx - 1", "y*Dy - y - 2", "Dz - 1"])


@cache
def samples():
    D = WeylAlgebra("x,y", parameters="a")
    twisted = D.ideal(["x*Dx - a*x - 1", "Dy^2 - y"])
    return {
        "hypersurface": systems.appell_f4("1/2", "1/3", "1/5", "1/7").along(PARABOLA, {"u": "x - y"}),
        "rational": D.rational("y").ideal(["x*Dx - a", "Dy - 1/y"]).along("x - 1"),
        "report": D.system([["x*Dx", "-2"], ["-1", "x*Dx"], ["Dy", 0], [0, "Dy"]]).along("x").summary(),
        "scheme": systems.appell_f1().riemann_scheme(),
        "resolution": twisted.free_resolution(["1/2", 1]),
        "plain": monomial().free_resolution(length=2),
        "solutions": monomial().cohomological_solutions(0, precision=5),
        "classes": twisted.cohomological_solutions(1, [0, "sqrt(2)"], 3, weight=[2, 1]),
        "none": twisted.cohomological_solutions(2),
    }


@cache
def fixture():
    from sage.misc.persist import load

    return load(str(Path(__file__).parent / "fixtures" / "format1-results.sobj"))


@cache
def round_trip():
    return pickle.loads(pickle.dumps(samples()))


def forbid_bases(monkeypatch):
    for module in (basis, filtered):
        monkeypatch.setattr(module, "solve", lambda *_: pytest.fail("a saved basis was computed again"))


def test_a_round_trip_gives_equal_objects():
    loaded, fresh = round_trip(), samples()
    assert loaded == fresh
    assert repr(loaded) == repr(fresh)
    assert loaded["resolution"] != loaded["plain"] and loaded["scheme"][0] != loaded["scheme"][1]


@pytest.mark.parametrize("source", [round_trip, fixture])
def test_saved_results_open_and_go_on_working(source):
    loaded, fresh = source(), samples()
    for name in ("hypersurface", "rational", "report", "scheme"):
        assert loaded[name] == fresh[name]
    assert loaded["hypersurface"].induced_system(0).holonomic_rank() == 3
    assert [report.exponents() for report in loaded["scheme"]] == [report.exponents() for report in fresh["scheme"]]
    assert loaded["plain"].ranks() == [1, 3, 3]
    F = loaded["resolution"]
    assert F.ranks() == [1, 2, 1] and F.shifts(1) == fresh["resolution"].shifts(1)
    assert not any((F.differential(2) * F.differential(1)).list())
    assert loaded["solutions"].with_precision(8) == fresh["solutions"].with_precision(8)
    assert len(loaded["classes"]) == 2 and not loaded["none"]
    classes = loaded["classes"].with_precision(7)
    for cocycle in classes:
        for row in classes.resolution().differential(2).rows():
            assert sum(P(f) for P, f in zip(row, cocycle, strict=True)) == 0
    assert [[f.add_bigoh(3) for f in c] for c in classes] == [list(c) for c in loaded["classes"]]


@pytest.mark.parametrize("source", [round_trip, fixture])
def test_a_saved_resolution_is_continued_exactly(source):
    F, D = source()["solutions"].resolution(), monomial().ring()
    assert sum((-1) ** i * rank for i, rank in enumerate(F.ranks())) == 0
    for i in range(1, F.length()):
        rows, relations = ([list(row) for row in F.differential(j).rows()] for j in (i, i + 1))
        assert D.system(rows).syzygy_module() == D.system(relations)


def test_a_system_keeps_the_bases_along_its_hypersurfaces(monkeypatch):
    def answers(S):
        Y = S.along(PARABOLA, {"u": "x - y"})
        return Y.is_fuchsian((1, 0)), Y.exponents((1, 0)), Y.induced_system(0).gens(), Y.non_fuchsian_locus()

    S = systems.appell_f4("1/2", "1/3", "1/5", "1/7")
    expected, scheme = answers(S), systems.appell_f1().riemann_scheme()
    saved = pickle.dumps([S, scheme])
    forbid_bases(monkeypatch)
    loaded, loaded_scheme = pickle.loads(saved)
    assert answers(loaded) == expected
    assert repr(loaded_scheme) == repr(scheme)


def test_a_pickle_names_nothing_but_the_loaders():
    names = {text for code, text, _ in pickletools.genops(pickle.dumps(samples(), 2)) if code.name == "GLOBAL"}
    kinds = ("hypersurface", "report", "riemann_scheme", "resolution", "cohomological_solutions")
    assert names == {"sage_dfinite.algebra.storage load_algebra", "sage_dfinite.system.storage load_system",
                     *(f"sage_dfinite.system.result_storage load_{kind}" for kind in kinds)}


@pytest.mark.parametrize("name", [name for name in dir(result_storage) if name.startswith("load_")])
def test_a_later_format_is_refused_clearly(name):
    with pytest.raises(ValueError, match="format 99"):
        getattr(result_storage, name)(99, "unknown")


if __name__ == "__main__":
    from sage.misc.persist import save

    save(samples(), sys.argv[1])
