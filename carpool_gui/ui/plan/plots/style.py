"""The look that the figures share."""

import html
from typing import Any, NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from carpool_gui.ui import theme
from carpool_gui.ui.plan.traces import Trace
from solver.options import Method


class Look(NamedTuple):
    colour: QColor
    symbol: str
    line: Qt.PenStyle


def look_of(trace: Trace) -> Look:
    """Methods differ in marker and line as well as in colour."""
    if trace.method is Method.NSGA2:
        return Look(theme.series(1), "t1", Qt.PenStyle.DashLine)
    if trace.method is Method.PSO_NSGA2:
        return Look(theme.series(0), "o", Qt.PenStyle.SolidLine)
    return Look(theme.series(2), "s", Qt.PenStyle.DotLine)


class Axis(pg.AxisItem):  # type: ignore[misc]
    """Plain numbers, never powers of ten, and a faint grid at the labelled ones."""

    def __init__(self, side: str, *, whole: bool = False) -> None:
        colours = theme.colours()
        super().__init__(side, pen=colours.line, textPen=colours.muted, tickPen=colours.line)
        self._whole = whole
        self.enableAutoSIPrefix(False)
        self.setStyle(tickAlpha=170, maxTickLevel=0, tickTextOffset=5)
        self.setTickDensity(1.2)

    def name(self, text: str) -> None:
        self.setLabel(html.escape(text), color=theme.colours().muted)

    def tickStrings(self, values: list[float], _scale: float, spacing: float) -> list[str]:
        decimals = next((n for n in range(6) if abs(spacing - round(spacing, n)) < 1e-9), 6)
        if self._whole:
            return [f"{each:,.0f}" if abs(each - round(each)) < 1e-9 else "" for each in values]
        return [f"{each + 0.0:,.{decimals}f}" for each in values]


def add_plot(view: Any, row: int, *, whole_x: bool = False) -> Any:
    """A plot that always fits its data, so there is no zoom to get lost in."""
    axes = {"left": Axis("left"), "bottom": Axis("bottom", whole=whole_x)}
    plot = view.addPlot(row=row, col=0, axisItems=axes, enableMenu=False)
    plot.setMouseEnabled(False, False)
    plot.hideButtons()
    plot.disableAutoRange()
    for axis in axes.values():
        axis.setGrid(255)
        axis.setZValue(-1000)  # the grid goes behind the data
    return plot


def add_legend(plot: Any, corner: tuple[int, int]) -> Any:
    colours = theme.colours()
    legend = pg.LegendItem(
        offset=corner, pen=colours.line, brush=colours.base, labelTextColor=colours.text
    )
    legend.setParentItem(plot.vb)
    legend.setEnabled(False)  # a click would otherwise hide the curve
    legend.hide()
    return legend


def fill_legend(legend: Any, entries: list[tuple[Any, str]]) -> None:
    """One entry alone needs no legend."""
    legend.clear()
    for item, name in entries:
        legend.addItem(item, html.escape(name))
    legend.setVisible(len(entries) > 1)


def padded(low: float, high: float, share: float) -> tuple[float, float]:
    """A range with room around it, even where all the values are the same."""
    span = high - low
    room = share * span if span > 1e-9 * max(abs(high), 1) else max(0.02 * abs(high), 0.01)
    return low - room, high + room
