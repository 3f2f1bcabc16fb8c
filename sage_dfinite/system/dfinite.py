from sage_dfinite.system.core import SystemCore


class DFinite(SystemCore):
    pass


def annihilator(algebra, functions):
    raise NotImplementedError
