No figures are recorded for this suite: ``make benchmark ARGS="--write local"`` writes them here.
