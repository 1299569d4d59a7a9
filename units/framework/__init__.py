"""What every unit is made of: ports, parameters, sections and the machinery of compiled kernels."""
