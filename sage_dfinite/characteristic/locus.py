"""The singular locus: the points above which the characteristic variety has a nonzero covector."""

from __future__ import annotations

from sage_dfinite.characteristic.symbols import derivations, symbol_ideals
from sage_dfinite.commutative import Ideal, Ring
from sage_dfinite.groebner.submodule import Submodule


def singular_locus(module: Submodule) -> Ideal:
    """The radical ideal of the locus, in ``K[x, central]``."""
    return module.remembered("singular locus", lambda: locus_by_charts(module))


def locus_by_charts(module: Submodule) -> Ideal:
    """Eliminate the covector where its first nonzero coordinate is 1, for each coordinate."""
    signature = module.signature
    base = Ring.named(signature.ground, signature.parameters, signature.variables + signature.central)
    kept = [i for i in range(signature.width) if i not in derivations(signature)]
    images = []
    for ideal in symbol_ideals(module):
        xi = [ideal.ring.variables[i] for i in derivations(signature)]
        for i in range(signature.n):
            values = {**dict.fromkeys(xi[:i], 0), xi[i]: 1}
            images.append(Ideal(ideal.ring, (f.subs(values) for f in ideal.generators)).contract(kept).radical())
    return Ideal(base, [1]).intersection(*images)
