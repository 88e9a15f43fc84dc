"""Turns a Problem into the kernels' arrays, and their layouts back into trips."""
