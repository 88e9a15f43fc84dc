"""PSO-NSGA-II: sorting, crowding, variation, the particle step and the generations."""
