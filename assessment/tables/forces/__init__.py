"""From the forces of an analysis program to the load cases of each section."""
