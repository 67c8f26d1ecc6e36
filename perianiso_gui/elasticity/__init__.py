"""Stiffness, symmetry, units and materials."""
