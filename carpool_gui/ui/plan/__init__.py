"""The Plan page: the search, its figures, and the chosen plan trip by trip."""
