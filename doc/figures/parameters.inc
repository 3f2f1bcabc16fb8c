.. Written by python -m benchmarks --write parameters

.. table:: Rank, characteristic variety and singular locus together, with all parameters symbolic

   =========  ==========  =========  ========
   System     Proved      Singular   Speed-up
   =========  ==========  =========  ========
   Appell F1  0.26 (108)  0.30 (16)  1.16
   Appell F2  0.24 (109)  0.34 (17)  1.38
   Appell F3  0.23 (109)  0.39 (17)  1.73
   Appell F4  0.15 (109)  0.19 (17)  1.31
   =========  ==========  =========  ========

.. table:: Holonomic ranks, with all parameters symbolic

   ==========================  ===========  ==========  ========
   System                      Proved       Singular    Speed-up
   ==========================  ===========  ==========  ========
   Lauricella FB, 3 variables  0.006 (100)  0.008 (15)  1.29
   Lauricella FD, 3 variables  0.006 (100)  0.009 (14)  1.61
   Lauricella FA, 3 variables  0.010 (100)  0.037 (16)  3.78
   Lauricella FC, 3 variables  0.012 (100)  0.11 (18)   9.62
   Lauricella FD, 7 variables  0.12 (110)   1.06 (59)   8.84
   Lauricella FA, 4 variables  0.025 (101)  > 8         > 322
   ==========================  ===========  ==========  ========

.. table:: Degrevlex bases, with all parameters symbolic

   ==========================  ===========  ==========  ========
   System                      Proved       Singular    Speed-up
   ==========================  ===========  ==========  ========
   Lauricella FB, 3 variables  0.004 (100)  0.001 (11)  0.28
   Lauricella FD, 3 variables  0.011 (100)  0.004 (12)  0.36
   Lauricella FA, 3 variables  0.094 (103)  0.041 (14)  0.44
   Lauricella FC, 3 variables  0.12 (106)   0.11 (16)   0.89
   Lauricella FD, 7 variables  0.35 (120)   1.11 (54)   3.19
   Lauricella FA, 4 variables  17.9 (1040)  > 8         –
   ==========================  ===========  ==========  ========

.. table:: Targets

   =============================================  ==========  =======  ===
   Target                                         Wanted      Reached  Met
   =============================================  ==========  =======  ===
   Appell systems: longest time                   under 2 s   0.26 s   yes
   Lauricella ranks: least speed-up               at least 1  1.29     yes
   Where Singular takes over 1 s: least speed-up  at least 3  3.19     yes
   =============================================  ==========  =======  ===

Measured on Intel(R) Xeon(R) Processor @ 2.00GHz (2 cores, 24 GB, Linux x86_64)
with Python 3.11.7, Sage 10.8.13, Singular 44105, Macaulay2 1.21.
