"""Runs first in a built program. PyInstaller's own start-up imports PySide before main.py."""

import carpool_gui  # noqa: F401 (it sets PySide up)
