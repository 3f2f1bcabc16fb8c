"""Systems along a hypersurface, after Oaku, Algorithmic methods for Fuchsian systems (1995)."""
