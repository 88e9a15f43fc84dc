"""Choosing and removing the road map."""
