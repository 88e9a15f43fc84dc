"""Reads what people type into cells. A parser returns None for what it cannot be sure of."""
