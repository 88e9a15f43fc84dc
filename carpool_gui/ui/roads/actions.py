"""The Map menu."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from carpool_gui.day.day import Day
from carpool_gui.errors import Progress
from carpool_gui.i18n import tr
from carpool_gui.ui import messages
from carpool_gui.ui.actions import ActionSpec, Menu
from carpool_gui.ui.document import Document
from carpool_gui.ui.frame import Frame, say
from carpool_gui.ui.jobs import run_with_progress


def actions(document: Document, window: Frame) -> list[ActionSpec]:
    return [
        ActionSpec(
            "show_map",
            tr("Map in a large window"),
            partial(show_map, document, window),
            Menu.MAP,
            "Ctrl+6",
            "map",
        ),
        ActionSpec(
            "choose_map",
            tr("Choose a road map…"),
            partial(choose_map, document, window),
            Menu.MAP,
            icon="map",
            tip=tr("Use an OpenStreetMap extract for distances, times and addresses"),
            group=1,
        ),
        ActionSpec(
            "remove_map",
            tr("Stop using the road map"),
            partial(remove_map, document),
            Menu.MAP,
            enabled=lambda: document.day.map_file is not None,
            group=1,
        ),
    ]


def choose_map(document: Document, parent: QWidget) -> None:
    filters = tr("OpenStreetMap extract") + " (*.pbf *.osm *.osm.bz2 *.osm.gz)"
    if path := messages.file_to_open(parent, tr("Choose a road map"), filters):
        use_map(document, parent, path)


def use_map(document: Document, parent: QWidget, path: Path) -> None:
    """The day changes only once the map is prepared. New days then start with it too."""
    map_file = str(path.absolute())
    label = tr("Preparing {file}. This is needed only once.").format(file=path.name)
    work = partial(_prepare, replace(document.day, map_file=map_file))
    if not run_with_progress(parent, label, work):
        question = tr("None of the day's places is on {file}. Use it anyway?")
        if messages.ask(parent, question.format(file=path.name), [tr("Use it")]) is None:
            return
    document.edit(tr("Choose a road map"), replace(document.day, map_file=map_file))
    document.set_preferences(replace(document.preferences, map_file=map_file))
    say(parent, tr("Distances and times now follow the roads of {file}.").format(file=path.name))


def remove_map(document: Document) -> None:
    document.edit(tr("Stop using the road map"), replace(document.day, map_file=None))
    document.set_preferences(replace(document.preferences, map_file=None))


def show_map(document: Document, window: Frame) -> None:
    """It stays open beside the tables, and follows their selection."""
    from carpool_gui.ui.map import MapView

    dialog = window.findChild(QDialog, "large_map")
    if dialog is None:
        dialog = QDialog(window, Qt.WindowType.Window)
        dialog.setObjectName("large_map")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle(tr("Map"))
        dialog.resize(window.size() * 0.85)
        dialog.addActions([window.action[key] for key in ("undo", "redo") if key in window.action])
        layout = QVBoxLayout(dialog)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(view := MapView(document))
        view.setFocus()
    dialog.show()
    dialog.raise_()


def _prepare(day: Day, progress: Progress) -> bool:
    """Whether the map suits the day: it has one of its places, or the day has none."""
    import numpy as np

    from carpool_gui.day.to_problem import build_problem
    from carpool_gui.roads import service
    from carpool_gui.roads.answers import FAR_M

    assert day.map_file is not None
    extent = service.base_map(day.map_file, lambda done: progress(done / 2)).extent.box
    network = build_problem(day, lambda done: progress(0.5 + done / 2)).problem.network
    places = np.column_stack((network.lon, network.lat))[np.isfinite(network.lon)]
    return not len(places) or bool(extent.widened(FAR_M).holds(places).any())
