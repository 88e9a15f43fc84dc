"""For each booking, the range of bookings near enough in time to share a trip with it."""

import numpy as np

from solver.kernels.records import Array, Record, Records

_WIDEST = 700  # rows to either side


def set_bands(rows: Records) -> None:
    """Two bookings can share only if neither must be delivered before the other can board."""
    _share_until(rows, _must_be_done_min(rows))


def worthwhile_bands(rows: Records, car: Record, saving: float) -> Records:
    """A copy that also leaves out pairs whose waiting would cost more than sharing saves.

    It suits only days on which anyone may go alone.
    """
    narrowed = rows.copy()
    late_min, aboard_min = (
        saving / rate if rate else np.inf for rate in (car["per_late_min"], car["per_ride_min"])
    )
    worth_min = np.minimum(rows["deadline_min"], rows["latest_min"] + late_min) + aboard_min
    _share_until(narrowed, np.minimum(_must_be_done_min(rows), worth_min))
    narrowed["band_start"] = np.maximum(narrowed["band_start"], np.arange(len(rows)) - _WIDEST)
    narrowed["band_end"] = np.minimum(narrowed["band_end"], np.arange(len(rows)) + _WIDEST)
    return narrowed


def _must_be_done_min(rows: Records) -> Array:
    return np.minimum(rows["deadline_min"] + rows["max_ride_min"], rows["arrive_by_min"])


def _share_until(rows: Records, until_min: Array) -> None:
    for direction in (0, 1):
        same = np.flatnonzero(rows["direction"] == direction)
        if len(same):
            opens, until = rows["opens_min"][same], until_min[same] + 1
            rows["band_start"][same] = same[0] + np.maximum.accumulate(until).searchsorted(opens)
            opens_onward = np.minimum.accumulate(opens[::-1])[::-1]
            rows["band_end"][same] = same[0] + opens_onward.searchsorted(until)
