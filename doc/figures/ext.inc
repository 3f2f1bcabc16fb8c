No figures are recorded for this suite: ``make benchmark ARGS="--write ext"`` writes them here.
