.. Written by python -m benchmarks --write ext

.. table:: Dimensions of Ext into formal power series

   =========================================  ===========  ==========  ========
   System                                     Proved       Macaulay2   Speed-up
   =========================================  ===========  ==========  ========
   Appell F2(-2, -1, -1, -1, -2)              0.020 (104)  0.33 (107)  16.6
   Lauricella FC(-2, -1; 0, 0, -1)            0.042 (107)  1.54 (108)  36.8
   Lauricella FA(-2; -1, -1, -1; -1, -1, -1)  0.049 (106)  6.44 (124)  131
   GKZ, 2 by 2 matrices, at (2, 1, 1)         0.028 (107)  1.06 (107)  37.7
   GKZ, curve (0, 1, 2, 3), at (2, 3)         0.052 (108)  4.96 (126)  96.1
   GKZ, curve (0, 1, 3, 4), at (1, 2)         0.13 (110)   > 8         > 63.5
   =========================================  ===========  ==========  ========

.. table:: Targets

   ===================  ===========  =======  ===
   Target               Wanted       Reached  Met
   ===================  ===========  =======  ===
   Ext: mean speed-up   at least 10  51.4     yes
   Ext: least speed-up  at least 1   16.6     yes
   ===================  ===========  =======  ===

Measured on Intel(R) Xeon(R) Processor @ 2.00GHz (2 cores, 24 GB, Linux x86_64)
with Python 3.11.7, Sage 10.8.13, Singular 44105, Macaulay2 1.21.
