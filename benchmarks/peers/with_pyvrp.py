import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.peers.shipments import Shipments
from solver.plan import Trip
from solver.problem import Problem


def solve(problem: Problem, seconds: float) -> list[list[Trip]]:
    day = Shipments(problem)
    service = day.service_seconds
    shipments = [
        pyvrp.Shipment(
            node,
            node + day.count,
            *window,
            pickup_service_duration=service,
            delivery_service_duration=service,
            amount=[booking.party],
        )
        for node, (booking, window) in enumerate(zip(day.bookings, day.windows, strict=True), 1)
    ]
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in day.metres],
        clients=[],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[pyvrp.VehicleType(day.cars, [day.seats], fixed_cost=day.fixed_metres)],
        distance_matrices=[day.metres],
        duration_matrices=[day.seconds],
        shipments=shipments,
    )
    best = pyvrp.solve(data, MaxRuntime(seconds), collect_stats=False).best
    routes = (
        [step.idx + 1 + day.count * step.is_delivery() for step in route if not step.is_depot()]
        for route in best.routes()
    )
    return [day.trips(routes)]
