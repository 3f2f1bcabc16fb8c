.. Written by python -m benchmarks --write latency

.. table:: Bernstein–Sato polynomials of cusps, from text, proved

   ==================================  =====
   Quantity                            Value
   ==================================  =====
   First call, wall milliseconds       7.01
   Resident megabytes after 100 calls  106
   ==================================  =====

.. table:: Targets

   ===================================  ===========  =======  ===
   Target                               Wanted       Reached  Met
   ===================================  ===========  =======  ===
   Median wall time of a call           under 20 ms  1.08 ms  yes
   Memory gained in 1000 further calls  under 1 MB   0.11 MB  yes
   ===================================  ===========  =======  ===

Measured on Intel(R) Xeon(R) Processor @ 2.00GHz (2 cores, 24 GB, Linux x86_64)
with Python 3.11.7, Sage 10.8.13, Singular 44105, Macaulay2 1.21.
