"""Heat: a glazing becomes tables, and `runtime` turns tables and boundary conditions into fluxes."""
