"""What strengthens the published search: local search, recombination, exact steps, bounds."""
