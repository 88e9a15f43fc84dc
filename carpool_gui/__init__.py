"""The Carpool application. Its modules are internal; the command line is its interface."""

import os

__version__ = "1.0.0"

# PySide makes each class on first use, and crashes if two threads do so at once, as when a worker
# imports the plots while the window builds a page. This must be set before PySide is imported.
os.environ["PYSIDE6_OPTION_LAZY"] = "0"
