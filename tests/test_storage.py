"""
Saved objects open whole: now, and from the files that each format has in ``fixtures``.

Run this file with a file name to write the samples in the current format. Never rewrite an existing fixture.
Passagemath 10.8 and Sage 9.5 write the same bytes for format 1.
"""

import pickle
import pickletools
import sys
from pathlib import Path

import pytest

from sage_dfinite import WeylAlgebra, functional_equation, systems
from sage_dfinite.groebner import basis, filtered
from sage_dfinite.system import storage


def samples():
    from sage.rings.number_field.number_field import QuadraticField

    D = WeylAlgebra("x,y", parameters="a")
    gaussian = WeylAlgebra(QuadraticField(-1, "i")["x,y"])
    return {
        "algebra": D,
        "homogenized": D("x*Dx^2 - a").homogenize(),
        "operator": D.rational("x")("y/(a*x + 1)*Dx^2 - 2/3"),
        "appell": systems.appell_f2(),
        "algebraic": gaussian.ideal(["Dx - i*y", "x*Dy - y*Dx + 10^30"]),
        "module": D.system([["Dx", "-a*Dy"], ["Dy", "x*Dx"]], shifts=[0, 1]),
        "central": WeylAlgebra("x", central="s").ideal(["x*Dx - s", "x^2"]),
        "zero": D.ideal([]),
    }


def bases_of(system):
    weight = [1] * len(system.ring().gens())
    return [system.groebner_basis(), system.groebner_basis(position_first=True), system.initial_ideal(weight).gens(),
            system.rational().groebner_basis()]


def systems_among(objects):
    return {name: value for name, value in objects.items() if hasattr(value, "groebner_basis")}


def worked_samples():
    objects = samples()
    for system in systems_among(objects).values():
        bases_of(system)
    return objects


def check_whole(loaded, monkeypatch):
    fresh = samples()
    expected = {name: bases_of(system) for name, system in systems_among(fresh).items()}
    assert loaded["algebra"] is fresh["algebra"]
    for module in (basis, filtered):
        monkeypatch.setattr(module, "solve", lambda *_: pytest.fail("a saved basis was computed again"))
    for name, system in systems_among(loaded).items():
        assert (system.ring(), system.gens(), system.shifts()) == (fresh[name].ring(), fresh[name].gens(),
                                                                   fresh[name].shifts())
        assert bases_of(system) == expected[name]
    assert loaded == fresh


def test_a_round_trip_keeps_the_bases(monkeypatch):
    check_whole(pickle.loads(pickle.dumps(worked_samples())), monkeypatch)


@pytest.mark.parametrize("name", ["format1.sobj"])
def test_each_fixture_opens_whole(name, monkeypatch):
    from sage.misc.persist import load

    check_whole(load(str(Path(__file__).parent / "fixtures" / name)), monkeypatch)


def test_a_pickle_names_nothing_but_the_loaders():
    names = {text for code, text, _ in pickletools.genops(pickle.dumps(worked_samples(), 2)) if code.name == "GLOBAL"}
    assert names == {"sage_dfinite.algebra.storage load_algebra", "sage_dfinite.algebra.storage load_operator",
                     "sage_dfinite.system.storage load_system"}


def test_named_tuples_keep_their_classes_where_pickles_look_for_them():
    for result, place in [(functional_equation("x^2"), "bernstein_sato FunctionalEquation"),
                          (WeylAlgebra("t").ideal(["Dt"]).b_operator("t"), "bfunctions BOperator")]:
        data = pickle.dumps(result, 2)
        assert f"sage_dfinite.system.{place}" in {text for _, text, _ in pickletools.genops(data)}
        assert pickle.loads(data) == result


def test_a_later_format_is_refused_clearly():
    with pytest.raises(ValueError, match="format 99"):
        storage.load_system(99, "unknown")


if __name__ == "__main__":
    from sage.misc.persist import save

    save(worked_samples(), sys.argv[1])
