"""When each pair breaks."""
