"""How far to trust a calibrated body, and what would improve it."""
