"""The verdict, the bonds in 3D and as a table, and their export."""
