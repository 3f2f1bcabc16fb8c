No figures are recorded for this suite: ``make benchmark ARGS="--write fuchsian"`` writes them here.
