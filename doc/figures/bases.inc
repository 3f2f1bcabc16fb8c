.. Written by python -m benchmarks --write bases

.. table:: Degrevlex bases, with rational parameters

   ==========================  ===========  ===========  ==========  ===========  ================
   System                      Proved       Not proved   Singular    Macaulay2    Speed-up, proved
   ==========================  ===========  ===========  ==========  ===========  ================
   Lauricella FC, 3 variables  0.006 (101)  0.012 (101)  0.054 (11)  0.038 (106)  6.77
   GKZ, curve (0, 1, 3, 5, 6)  0.20 (114)   0.14 (112)   2.34 (15)   1.52 (106)   7.66
   GKZ, curve (0, 1, 7, 8)     1.12 (146)   0.73 (130)   6.19 (16)   > 8          5.53
   GKZ, 3 by 3 matrices        0.19 (115)   0.10 (114)   3.08 (13)   1.03 (106)   5.52
   Horn, 3 variables           0.21 (109)   0.094 (107)  2.29 (16)   4.11 (105)   10.7
   Lauricella FA, 4 variables  0.28 (113)   0.12 (110)   4.28 (18)   4.33 (106)   15.2
   Lauricella FD, 8 variables  0.41 (128)   0.25 (120)   2.82 (17)   6.41 (106)   6.87
   ==========================  ===========  ===========  ==========  ===========  ================

.. table:: Holonomic ranks, with rational parameters

   ==========================  ===========  ===========  ==========  ===========  ================
   System                      Proved       Not proved   Singular    Macaulay2    Speed-up, proved
   ==========================  ===========  ===========  ==========  ===========  ================
   Lauricella FC, 3 variables  0.006 (101)  0.001 (101)  0.034 (15)  0.042 (106)  5.92
   GKZ, curve (0, 1, 3, 5, 6)  0.010 (106)  0.002 (105)  2.44 (20)   1.53 (106)   158
   GKZ, curve (0, 1, 7, 8)     0.013 (106)  0.004 (105)  7.33 (25)   > 8          575
   GKZ, 3 by 3 matrices        0.041 (107)  0.008 (105)  3.72 (18)   0.74 (106)   18.0
   Horn, 3 variables           0.006 (101)  0.002 (101)  5.78 (22)   2.34 (106)   374
   Lauricella FA, 4 variables  0.013 (102)  0.003 (101)  5.18 (25)   4.59 (106)   361
   Lauricella FD, 8 variables  0.19 (113)   0.008 (101)  2.46 (21)   6.77 (106)   12.8
   ==========================  ===========  ===========  ==========  ===========  ================

.. table:: Targets

   ==========================================  ===========  =======  ===
   Target                                      Wanted       Reached  Met
   ==========================================  ===========  =======  ===
   Degrevlex bases, proved: mean speed-up      at least 4   7.99     yes
   Degrevlex bases, proved: least speed-up     at least 1   5.52     yes
   Degrevlex bases, not proved: mean speed-up  at least 10  14.5     yes
   Holonomic ranks, proved: mean speed-up      at least 5   119      yes
   Holonomic ranks, proved: least speed-up     at least 1   12.8     yes
   Holonomic ranks, not proved: mean speed-up  at least 15  668      yes
   ==========================================  ===========  =======  ===

Measured on Intel(R) Xeon(R) Processor @ 2.00GHz (2 cores, 24 GB, Linux x86_64)
with Python 3.11.7, Sage 10.8.13, Singular 44105, Macaulay2 1.21.
