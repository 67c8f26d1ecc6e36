"""Where the particles are, and which of them are joined."""
