"""What a simulation needs besides the micromoduli, and LAMMPS."""
