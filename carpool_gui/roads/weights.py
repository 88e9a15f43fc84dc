"""A drive's weight: three figures in one integer, so that one sum and one comparison do for all.

From the highest bits down: entries into roads that are not for through traffic, time, distance.
The lightest route therefore uses such roads only where it must, is otherwise the fastest, and
carries its own length along.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from carpool_gui.roads.arrays import Ints

DISTANCE_BITS = 26  # decimetres, up to 6,700 km
TIME_BITS = 24  # hundredths of a second, up to 46 hours
RESTRICTED_ENTRY = 1 << (DISTANCE_BITS + TIME_BITS)
NO_WAY = 1 << 60  # several of these can be added without overflow


def weigh(seconds: ArrayLike, metres: ArrayLike) -> Ints:
    hundredths = np.rint(np.multiply(seconds, 100)).astype(np.int64)
    decimetres = np.rint(np.multiply(metres, 10)).astype(np.int64)
    weights: Ints = (hundredths << DISTANCE_BITS) + decimetres
    return weights


def km_of(weights: Ints) -> NDArray[np.float32]:
    return _field(weights, 0, DISTANCE_BITS) / np.float32(10_000)


def minutes_of(weights: Ints) -> NDArray[np.float32]:
    return _field(weights, DISTANCE_BITS, TIME_BITS) / np.float32(6_000)


def _field(weights: Ints, shift: int, bits: int) -> NDArray[np.float32]:
    values = ((weights >> shift) & ((1 << bits) - 1)).astype(np.float32)
    values[weights >= NO_WAY] = np.inf
    return values
