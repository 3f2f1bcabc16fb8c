from sage_dfinite.system.core import SystemCore


class BFunctions(SystemCore):
    pass
