from sage_dfinite.system.core import SystemCore


class Fuchsian(SystemCore):
    pass
