from sage_dfinite.system.core import SystemCore


class Cohomology(SystemCore):
    pass
