"""One neighborhood in LAMMPS: a periodic block, a notched plate and the check of its stiffness."""
