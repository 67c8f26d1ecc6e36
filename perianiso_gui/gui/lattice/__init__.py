"""The lattice, the bounds and the solver."""
