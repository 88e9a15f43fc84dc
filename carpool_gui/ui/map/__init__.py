"""The map on screen: of the plan, and for picking a place."""

from carpool_gui.ui.map.picker import pick_point
from carpool_gui.ui.map.view import MapView

__all__ = ["MapView", "pick_point"]
