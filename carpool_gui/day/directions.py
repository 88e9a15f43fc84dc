"""Problem.likely_direction for many bookings at once."""

from collections.abc import Sequence

import numpy as np

from carpool_gui.day.strays import on_unit_sphere
from solver.problem import Direction, Problem

_CLEAR_MARGIN_RAD = 1e-6  # about six metres


def likely_directions(problem: Problem, rides: Sequence[tuple[int, int]]) -> list[Direction]:
    """`rides` are pickup and drop-off places. Where all is estimated, straight lines decide."""
    network = problem.network
    if not rides or not network.gates or network.roads or len(network.given.keys):
        return [problem.likely_direction(*ride) for ride in rides]
    points = on_unit_sphere(np.column_stack((network.lon, network.lat)))
    to_entrance, to_exit = (
        np.arccos((points * points[gate]).sum(axis=1).clip(-1, 1)) for gate in network.gates
    )
    pickups, dropoffs = np.array(rides).T
    nearer_entrance = to_exit - to_entrance
    saved_going_out = nearer_entrance[pickups] - nearer_entrance[dropoffs]
    return [
        (Direction.OUT if saved > 0 else Direction.BACK)
        if abs(saved) > _CLEAR_MARGIN_RAD
        else problem.likely_direction(*ride)
        for ride, saved in zip(rides, saved_going_out.tolist(), strict=True)
    ]
