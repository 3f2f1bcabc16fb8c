"""Annihilators of powers, and b-functions (Oaku, An algorithm of computing b-functions, 1997)."""
