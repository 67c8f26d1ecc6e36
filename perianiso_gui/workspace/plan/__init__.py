"""What is set for a body: its mesh, blocks and cracks, as typed and as stored."""
