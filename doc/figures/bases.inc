No figures are recorded for this suite: ``make benchmark ARGS="--write bases"`` writes them here.
