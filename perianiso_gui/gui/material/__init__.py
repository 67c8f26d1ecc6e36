"""Choosing, typing, importing and orienting a material."""
