No figures are recorded for this suite: ``make benchmark ARGS="--write latency"`` writes them here.
