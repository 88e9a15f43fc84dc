"""Exporting, printing and copying the chosen plan."""
