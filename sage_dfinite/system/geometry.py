from sage_dfinite.system.core import SystemCore


class Geometry(SystemCore):
    pass
