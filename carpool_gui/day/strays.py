"""Finds points that lie far from the day's others, and tells when a swap would explain it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.network import EARTH_RADIUS_KM

_SAMPLE_SIZE = 128
_NEAR_KM = 50.0  # a point this close to others is never a stray
_TIMES_THE_USUAL = 10.0


class Stray(NamedTuple):
    at: int
    km: float  # from the others
    fits_if_swapped: bool


def find_strays(points: NDArray[np.float64]) -> list[Stray]:
    """`points` has a row of longitude and latitude for each."""
    if len(points) < 3:
        return []
    # Seeded, and not every nth point, which could miss all the pickups or all the drop-offs.
    chosen = np.random.default_rng(0).permutation(len(points))[:_SAMPLE_SIZE]
    sample = on_unit_sphere(points[chosen])
    apart_km = _km_from_others(points, sample)
    limit_km = max(_NEAR_KM, _TIMES_THE_USUAL * float(np.median(apart_km)))
    far = np.flatnonzero(apart_km > limit_km)
    fits = _km_from_others(points[far, ::-1], sample) <= limit_km
    fits &= np.abs(points[far, 0]) <= 90
    return [Stray(int(at), apart_km.item(at), bool(fit)) for at, fit in zip(far, fits, strict=True)]


def _km_from_others(
    points: NDArray[np.float64], sample: NDArray[np.float64]
) -> NDArray[np.float64]:
    """Past the nearest few, which may be the point itself or others with the same mistake."""
    skipped = 1 if len(sample) < 10 else 2 if len(sample) < 40 else 4
    cosines = np.einsum("pk,sk->ps", on_unit_sphere(points), sample)
    cosines.partition(-1 - skipped, axis=1)
    return np.asarray(EARTH_RADIUS_KM * np.arccos(cosines[:, -1 - skipped].clip(-1, 1)))


def on_unit_sphere(points: NDArray[np.float64]) -> NDArray[np.float64]:
    lon, lat = np.radians(points).T
    return np.column_stack((np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)))
