"""From a setup to a micromodulus for every bond."""
