"""The distances and travel times that the user gives."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class DistanceTable:
    """Only the pairs given. NaN is a value not given; infinity is an impassable pair.

    A name is `<id> pickup`, `<id> dropoff`, `<vehicle> base`, `entrance`, `exit`, or an address.
    """

    names: tuple[str, ...] = ()
    origins: NDArray[np.int32] = field(default_factory=lambda: np.empty(0, np.int32))
    targets: NDArray[np.int32] = field(default_factory=lambda: np.empty(0, np.int32))
    km: NDArray[np.float64] = field(default_factory=lambda: np.empty(0))
    minutes: NDArray[np.float64] = field(default_factory=lambda: np.empty(0))
