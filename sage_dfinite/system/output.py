from sage_dfinite.system.core import SystemCore


class Output(SystemCore):
    pass
