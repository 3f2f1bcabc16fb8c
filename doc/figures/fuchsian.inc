.. Written by python -m benchmarks --write fuchsian

.. table:: Along hypersurfaces, with all parameters symbolic

   ============================  ==========
   Job                           Proved
   ============================  ==========
   Riemann scheme of Appell F1   0.38 (111)
   Riemann scheme of Appell F2   0.61 (112)
   Riemann scheme of Appell F3   0.50 (113)
   Riemann scheme of Appell F4   0.23 (107)
   Appell F4 along its parabola  0.66 (122)
   ============================  ==========

.. table:: Targets

   =============================  ==========  =======  ===
   Target                         Wanted      Reached  Met
   =============================  ==========  =======  ===
   Riemann schemes: longest time  under 60 s  0.61 s   yes
   Appell F4 along its parabola   under 10 s  0.66 s   yes
   =============================  ==========  =======  ===

Measured on Intel(R) Xeon(R) Processor @ 2.00GHz (2 cores, 24 GB, Linux x86_64)
with Python 3.11.7, Sage 10.8.13, Singular 44105, Macaulay2 1.21.
