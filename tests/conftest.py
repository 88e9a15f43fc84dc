import os
import sys

import pytest
from hypothesis import HealthCheck, settings

import carpool_gui  # noqa: F401 (it sets PySide up, which must precede pytest-qt's import)

if sys.platform == "linux" and not os.environ.get("DISPLAY"):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_home(tmp_path_factory, monkeypatch):
    """Keeps every test away from the user's own preferences and autosaves."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("CARPOOL_HOME", str(home))
    return home
