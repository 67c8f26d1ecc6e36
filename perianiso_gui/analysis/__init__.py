"""What follows from a calibration, or from several."""
