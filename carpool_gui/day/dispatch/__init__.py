"""Edits by hand, locks and re-planning, as functions from Day to Day."""
