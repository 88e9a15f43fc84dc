"""Road maps: preparation, routing and address search."""
