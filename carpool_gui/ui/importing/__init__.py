"""Importing from the window: the preview, unknown addresses and the address book."""
