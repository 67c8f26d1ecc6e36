"""Readers of materials, one a file."""
