No figures are recorded for this suite: ``make benchmark ARGS="--write bernstein"`` writes them here.
