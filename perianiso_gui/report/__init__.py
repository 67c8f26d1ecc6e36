"""Results in words, and under their JSON names."""
