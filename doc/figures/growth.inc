No figures are recorded for this suite: ``make benchmark ARGS="--write growth"`` writes them here.
