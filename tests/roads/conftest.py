import pytest

from tests.roads.small_maps import SmallMap, town


@pytest.fixture
def sketch():
    return SmallMap()


@pytest.fixture
def extract(tmp_path):
    return tmp_path / "map.osm.pbf"


@pytest.fixture
def town_file(extract):
    return town().write(extract)
