No figures are recorded for this suite: ``make benchmark ARGS="--write cores"`` writes them here.
