"""
Systems of finite rank over ``K(x)``: their bases, singularities and power series solutions.

This follows Chen, Kauers, Li and Zhang, Apparent singularities of D-finite systems (2019), "the paper" below.
An exponent is that of a monomial or of a derivative, followed by the index of an unknown.
"""
