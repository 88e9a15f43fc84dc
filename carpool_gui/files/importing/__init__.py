"""Reads bookings, fleets and distances from spreadsheets as people really keep them."""
