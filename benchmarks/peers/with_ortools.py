from typing import Any

from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from benchmarks.peers.shipments import HORIZON_SECONDS, Shipments
from solver.plan import Trip
from solver.problem import Problem


def solve(problem: Problem, seconds: float) -> list[list[Trip]]:
    day = Shipments(problem)
    nodes = pywrapcp.RoutingIndexManager(len(day.metres), day.cars, 0)
    model = pywrapcp.RoutingModel(nodes)
    _describe(day, nodes, model)
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = (
        routing_enums_pb2.FirstSolutionStrategy.LOCAL_CHEAPEST_INSERTION
    )
    search.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    search.time_limit.FromMilliseconds(round(1000 * seconds))
    answer = model.SolveWithParameters(search)
    routes: list[list[int]] = []
    for car in range(day.cars if answer else 0):
        routes.append([])
        index = model.Start(car)
        while not model.IsEnd(index):
            routes[-1].append(nodes.IndexToNode(index))
            index = answer.Value(model.NextVar(index))
    return [day.trips(routes)]


def _describe(day: Shipments, nodes: Any, model: Any) -> None:
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(day.metres.tolist()))
    model.SetFixedCostOfAllVehicles(day.fixed_metres)
    transit = day.seconds.copy()
    transit[1:] += day.service_seconds
    timing = model.RegisterTransitMatrix(transit.tolist())
    model.AddDimension(timing, HORIZON_SECONDS, HORIZON_SECONDS, False, "time")
    parties = [booking.party for booking in day.bookings]
    loading = model.RegisterUnaryTransitVector([0, *parties, *(-party for party in parties)])
    model.AddDimension(loading, 0, day.seats, True, "seats")
    clock = model.GetDimensionOrDie("time")
    for node, window in enumerate(day.windows, start=1):
        pickup, dropoff = nodes.NodeToIndex(node), nodes.NodeToIndex(node + day.count)
        clock.CumulVar(pickup).SetRange(*window)
        model.AddPickupAndDelivery(pickup, dropoff)
        model.solver().Add(model.VehicleVar(pickup) == model.VehicleVar(dropoff))
        model.solver().Add(clock.CumulVar(pickup) <= clock.CumulVar(dropoff))
