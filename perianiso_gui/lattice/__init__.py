"""From a description of the grid to the bonds of one particle."""
