"""The micromoduli and the coupling that give each particle its material."""
