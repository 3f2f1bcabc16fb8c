.. Written by python -m benchmarks --write dfinite

.. table:: Apparent singularities

   ===================================  ===========
   Job                                  Proved
   ===================================  ===========
   Example 3.2                          0.093 (109)
   Example 3.3                          0.11 (110)
   Example 4.2, 5.11, 5.20, 5.22        0.11 (110)
   Example 4.3, 5.12                    0.13 (111)
   Example 5.4, 5.8                     0.20 (112)
   Example 5.9, 5.14                    0.11 (110)
   Example 5.15                         0.18 (111)
   The span of ``x^12`` and ``exp(y)``  0.046 (106)
   ===================================  ===========

.. table:: The three series of Appell F1(1/2, 1/3, 1/5, 1/7) at (2, 3)

   ============  ============  ==========  ==========================
   Total degree  Coefficients  Proved      Microseconds a coefficient
   ============  ============  ==========  ==========================
   30            1488          0.17 (105)  117
   100           15453         1.42 (118)  91.7
   ============  ============  ==========  ==========================

.. table:: Targets

   ===================================  =========  =======  ===
   Target                               Wanted     Reached  Met
   ===================================  =========  =======  ===
   Examples: longest time               under 1 s  0.20 s   yes
   The span of ``x^12`` and ``exp(y)``  under 5 s  0.046 s  yes
   Series to degree 100                 under 5 s  1.42 s   yes
   ===================================  =========  =======  ===

Measured on Intel(R) Xeon(R) Processor @ 2.00GHz (2 cores, 24 GB, Linux x86_64)
with Python 3.11.7, Sage 10.8.13, Singular 44105, Macaulay2 1.21.
