"""Information criteria, grids and shortlists."""
