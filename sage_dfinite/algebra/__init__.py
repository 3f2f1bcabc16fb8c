"""Weyl algebras and their operators: parents, elements, input and conversions."""
