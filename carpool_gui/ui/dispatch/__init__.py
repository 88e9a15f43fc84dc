"""The dispatcher's last word: the timeline, edits by hand, phone bookings and re-planning."""

from carpool_gui.ui.dispatch.replanning import replan
from carpool_gui.ui.dispatch.timeline import Timeline
from carpool_gui.ui.dispatch.trip_lists import attach_to_trip_list

__all__ = ["Timeline", "attach_to_trip_list", "replan"]
