No figures are recorded for this suite: ``make benchmark ARGS="--write parameters"`` writes them here.
