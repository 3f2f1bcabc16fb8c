"""The suites by name. Each takes a ``Session`` and returns a ``Report``."""

from benchmarks.suites import bases, bfunctions, growth, resources, solutions

SUITES = {
    "bernstein": bfunctions.bernstein,
    "local": bfunctions.local,
    "bases": bases.rational,
    "parameters": bases.symbolic,
    "fuchsian": solutions.fuchsian,
    "ext": solutions.ext,
    "dfinite": solutions.dfinite,
    "latency": resources.latency,
    "cores": resources.two_cores,
    "growth": growth.growth,  # last, since its plot loads libraries that later cases would count as their memory
}
