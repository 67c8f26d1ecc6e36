"""What a calibrated body does under load: forces, statics and its time step."""
