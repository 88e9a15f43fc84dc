from datetime import timedelta

import numpy as np
import vroom

from benchmarks.peers.shipments import Shipments
from solver.plan import Trip
from solver.problem import Problem


def solve(problem: Problem, seconds: float) -> list[list[Trip]]:
    day, model = Shipments(problem), vroom.Input()
    model.set_durations_matrix("car", day.seconds.astype(np.uint32))
    model.set_costs_matrix("car", day.metres.astype(np.uint32))
    for car in range(day.cars):
        costs = vroom.VehicleCosts(fixed=day.fixed_metres)
        model.add_vehicle(vroom.Vehicle(car + 1, 0, 0, capacity=[day.seats], costs=costs))
    for node, (booking, window) in enumerate(zip(day.bookings, day.windows, strict=True), start=1):
        service, windows = day.service_seconds, [vroom.TimeWindow(*window)]
        pickup = vroom.ShipmentStep(node, node, default_service=service, time_windows=windows)
        dropoff = vroom.ShipmentStep(node, node + day.count, default_service=service)
        model.add_shipment(pickup, dropoff, amount=vroom.Amount([booking.party]))
    steps = model.solve(5, nb_threads=2, timeout=timedelta(seconds=seconds)).routes
    routes = (route["location_index"].tolist() for _, route in steps.groupby("vehicle_id"))
    return [day.trips(routes)]
