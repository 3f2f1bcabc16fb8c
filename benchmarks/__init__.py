"""Time the package beside Singular and Macaulay2. Run ``python -m benchmarks --help``."""
