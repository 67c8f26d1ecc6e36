"""Readers of particles and their bonds, one a file."""
