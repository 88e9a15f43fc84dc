"""The dispatcher's own changes to a plan: edits, fitting, advice and re-planning."""
