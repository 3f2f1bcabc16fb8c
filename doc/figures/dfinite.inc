No figures are recorded for this suite: ``make benchmark ARGS="--write dfinite"`` writes them here.
