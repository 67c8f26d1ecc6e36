"""Decks for LAMMPS, and running them."""
