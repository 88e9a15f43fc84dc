"""Other solvers on our cases. Each module has `solve(problem, seconds)`, giving lists of trips."""
