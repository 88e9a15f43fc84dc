"""Small maps that tests write themselves. Positions are metres east and north of a corner."""

import math

import numpy as np
import osmium
from osmium.osm.mutable import Node, Relation, Way

from carpool_gui.roads.answers import Waypoint
from carpool_gui.roads.geometry import METRES_PER_DEGREE, metres_between
from carpool_gui.roads.service import road_tables, route_lines

CORNER = (108.9, 34.2)


def degrees(position):
    east, north = position
    lat = CORNER[1] + north / METRES_PER_DEGREE
    return CORNER[0] + east / METRES_PER_DEGREE / math.cos(math.radians(lat)), lat


def metres_from(point, position):
    return float(metres_between(np.array([point.lon, point.lat]), np.array(degrees(position))))


class SmallMap:
    """Ways that name the same position share a node. In tags, `__` stands for a colon."""

    def __init__(self):
        self.nodes, self.ways, self.relations = {}, [], []
        self.left_out = set()  # positions whose nodes the file lacks

    def node(self, position, **tags):
        number, known = self.nodes.setdefault(position, (len(self.nodes) + 1, {}))
        known.update(_tags(tags))
        return number

    def way(self, *positions, **tags):
        refs = [self.node(each) for each in positions]
        self.ways.append(Way(id=len(self.ways) + 1, nodes=refs, tags=_tags(tags)))
        return len(self.ways)

    def road(self, *positions, highway="residential", **tags):
        return self.way(*positions, highway=highway, **tags)

    def relation(self, members, **tags):
        self.relations.append(
            Relation(id=len(self.relations) + 1, members=members, tags=_tags(tags))
        )

    def restrict(self, origin, via, target, **tags):
        """`via` is a position, or a list of ways."""
        vias = [("w", each) for each in via] if isinstance(via, list) else [("n", self.node(via))]
        members = [("w", origin, "from"), *((*each, "via") for each in vias), ("w", target, "to")]
        self.relation(members, **{"type": "restriction", **tags})

    def write(self, path):
        # osmium itself cannot open every name on Windows.
        plain = path.with_name("written" + "".join(path.suffixes))
        with osmium.SimpleWriter(plain, overwrite=True) as writer:
            for position, (number, tags) in self.nodes.items():
                if position not in self.left_out:
                    writer.add(Node(id=number, location=degrees(position[:2]), tags=tags))
            for each in (*self.ways, *self.relations):
                writer.add(each)
        return str(plain.replace(path))


def answer_for(map_file, *positions, gates=()):
    lon, lat = np.array([degrees(each) for each in positions]).T
    return road_tables(map_file, lon, lat, gates=gates)


def drive_m(map_file, start, end):
    """The table's distance, to 10 m, once the drawn line is seen to be as long."""
    metres = float(answer_for(map_file, start, end).tables.km[0, 1]) * 1000
    (line,) = route_lines(map_file, [(Waypoint(*degrees(start)), Waypoint(*degrees(end)))])
    if math.isinf(metres):
        assert not len(line)
        return metres
    assert abs(metres_between(line[:-1], line[1:]).sum() - metres) < 2
    return round(metres, -1)


def town():
    """Streets 400 m apart, with a few names, addresses and a lake."""
    sketch = SmallMap()
    steps = range(0, 2001, 400)
    across = ["Harbour Road", "科技二路", "科技三路", "Église Street", "Mill Lane", "长安南路"]
    for step, name in zip(steps, across, strict=True):
        sketch.road(*((east, step) for east in steps), name=name)
        sketch.road(*((step, north) for north in steps), highway="secondary")
    sketch.node((1000, 1100), place="city", name="西安市", name__en="Xi'an")
    sketch.node((820, 1620), railway="station", name="西安北站", name__en="Xi'an North Station")
    sketch.node((410, 30), tourism="hotel", name="Grand Hôtel Saint-Martin")
    for position in ((30, 30), (1970, 1970)):
        sketch.node(position, shop="bakery", name="Corner Bakery")
    sketch.node((1500, 10), addr__street="Harbour Road", addr__housenumber="12")
    sketch.node((1900, 10), addr__street="Harbour Road", addr__housenumber="12a")
    house = (200, 410), (220, 410), (220, 430), (200, 430), (200, 410)
    sketch.way(*house, building="yes", addr__street="科技二路", addr__housenumber="65")
    sketch.way((1250, 450), (1550, 450), (1550, 750), (1250, 750), (1250, 450), natural="water")
    return sketch


def _tags(tags):
    return {key.replace("__", ":"): value for key, value in tags.items()}
