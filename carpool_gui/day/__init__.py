"""The document: one day of bookings, with its distances, fleet, settings and plans."""
