"""The Bookings page."""
