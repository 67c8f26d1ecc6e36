"""Studies: sets of calibrations that answer one question."""
