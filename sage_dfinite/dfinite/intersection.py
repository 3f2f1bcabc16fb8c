from sage_dfinite.groebner.submodule import Submodule


def intersection(first: Submodule, second: Submodule) -> Submodule:
    return first.intersection(second)
