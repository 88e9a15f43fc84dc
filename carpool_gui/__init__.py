"""The Carpool application. Its modules are internal; the command line is its interface."""

__version__ = "1.0.0"
