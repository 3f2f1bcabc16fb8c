.. Written by python -m benchmarks --write growth

.. table:: Bernstein–Sato polynomials of Reiffen's curves, proved

   ==  ============  ==========  ==========
   p   sage_dfinite  Singular    Macaulay2
   ==  ============  ==========  ==========
   3   0.018 (108)   0.062 (15)  0.45 (106)
   4   0.016 (106)   0.74 (16)   > 8
   5   0.020 (106)   6.07 (19)   –
   6   0.026 (106)   > 8         –
   7   0.031 (106)   –           –
   9   0.040 (106)   –           –
   12  0.052 (108)   –           –
   16  0.22 (109)    –           –
   20  0.68 (109)    –           –
   ==  ============  ==========  ==========

.. table:: Ranks of Lauricella FA, proved

   =========  ============  ==========  ===========
   Variables  sage_dfinite  Singular    Macaulay2
   =========  ============  ==========  ===========
   2          0.002 (102)   0.005 (14)  0.012 (105)
   3          0.008 (102)   0.028 (15)  0.030 (105)
   4          0.013 (102)   5.18 (25)   4.59 (106)
   5          0.073 (105)   > 8         > 8
   6          0.74 (118)    –           –
   =========  ============  ==========  ===========

.. table:: Ranks of Lauricella FD, proved

   =========  ============  ==========  ===========
   Variables  sage_dfinite  Singular    Macaulay2
   =========  ============  ==========  ===========
   2          0.003 (102)   0.005 (13)  0.012 (106)
   4          0.015 (102)   0.016 (14)  0.033 (106)
   6          0.042 (104)   0.22 (15)   0.39 (106)
   8          0.19 (113)    2.46 (21)   6.77 (106)
   10         0.36 (125)    > 8         > 8
   12         0.65 (147)    –           –
   =========  ============  ==========  ===========

.. image:: figures/growth.png
   :alt: A plot of the tables above

Measured on Intel(R) Xeon(R) Processor @ 2.00GHz (2 cores, 24 GB, Linux x86_64)
with Python 3.11.7, Sage 10.8.13, Singular 44105, Macaulay2 1.21.
