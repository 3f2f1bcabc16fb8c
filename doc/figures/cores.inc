.. Written by python -m benchmarks --write cores

.. table:: Wall seconds

   ==========================================================================  ========  =========  ====
   Job                                                                         One core  Two cores  Gain
   ==========================================================================  ========  =========  ====
   Many primes: the basis of Lauricella FC, 4 variables, 100-digit parameters  7.21      5.45       1.32
   A long proof: the basis of Lauricella FC, 4 variables                       0.99      1.04       0.96
   A short proof: the basis of GKZ, curve (0, 1, 7, 8)                         1.00      0.72       1.38
   A race of orders: the b-function of ``(x*z + y)*(x^6 + y^7)``               1.71      2.43       0.71
   ==========================================================================  ========  =========  ====

Measured on Intel(R) Xeon(R) Processor @ 2.00GHz (2 cores, 24 GB, Linux x86_64)
with Python 3.11.7, Sage 10.8.13, Singular 44105, Macaulay2 1.21.
