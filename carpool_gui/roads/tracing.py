"""The line that a drive follows, found by routingkit on the weights that the tables use."""

from itertools import product

import numpy as np
import routingkit_cch

from carpool_gui.roads.area import Area
from carpool_gui.roads.arrays import Floats, Ints, spread
from carpool_gui.roads.geometry import degrees_of
from carpool_gui.roads.snapping import Snap
from carpool_gui.roads.stops import along_one_edge, joins
from carpool_gui.roads.weights import DISTANCE_BITS, NO_WAY


class Tracer:
    def __init__(self, area: Area) -> None:
        self._area = area
        graph = area.graph
        order, tails, heads = (
            each.tolist() for each in (area.tracing_order, graph.tails, graph.heads)
        )
        # Its weights have 31 bits, so the distance is left off.
        weights = (graph.weights >> DISTANCE_BITS).tolist()
        metric = routingkit_cch.CCHMetric(routingkit_cch.CCH(order, tails, heads, False), weights)
        self._query = routingkit_cch.CCHQuery(metric)

    def line(self, origin: Snap, target: Snap) -> Floats:
        """Rows of longitude and latitude; none if there is no way."""
        weight, line = self._through_graph(origin, target)
        starts, ends = origin.leaving + origin.nearest, target.arriving + target.nearest
        for start, end in product(starts, ends):
            if start.edge == end.edge:
                ahead = np.array(end.share - start.share)
                if (direct := int(along_one_edge(self._area, start.edge, ahead))) < weight:
                    weight, line = direct, self._stretch(start.edge, start.share, end.share)
        return line

    def _through_graph(self, origin: Snap, target: Snap) -> tuple[int, Floats]:
        starts = {each.node: each for each in joins(self._area, origin, leaving=True)}
        ends = {each.node: each for each in joins(self._area, target, leaving=False)}
        sources, targets = (
            [(node, each.weight >> DISTANCE_BITS) for node, each in side.items()]
            for side in (starts, ends)
        )
        found = self._query.run_multi(sources, targets) if sources and targets else None
        if found is None or found.distance is None:
            return NO_WAY, np.empty((0, 2))
        nodes = found.node_path
        start, end = starts[nodes[0]], ends[nodes[-1]]
        parts = (
            self._stretch(start.spot.edge, start.spot.share, start.end),
            self._along(np.array(found.arc_path, np.int64)),
            self._stretch(end.spot.edge, end.end, end.spot.share),
        )
        return found.distance << DISTANCE_BITS, np.concatenate(parts)

    def _along(self, links: Ints) -> Floats:
        edges = self._area.edges
        edge, backward = np.divmod(self._area.graph.offsets.searchsorted(links, "right") - 1, 2)
        first, last = edges.first[edge], edges.last[edge]
        owners, steps = spread(np.ones_like(edge), last - first)
        at = np.where(backward[owners], last[owners] - steps, first[owners] + steps)
        return degrees_of(edges.points[at])

    def _stretch(self, edge: int, start: float, end: float) -> Floats:
        edges = self._area.edges
        own = slice(edges.first[edge], edges.last[edge] + 1)
        along_m = edges.along_m[own]
        low, high = along_m[0] + np.sort((start, end)) * (along_m[-1] - along_m[0])
        wanted = np.concatenate(([low], along_m[(along_m > low) & (along_m < high)], [high]))
        axes = [np.interp(wanted, along_m, axis) for axis in degrees_of(edges.points[own]).T]
        return np.column_stack(axes)[:: 1 if start <= end else -1]
