"""The best value of each objective, generation by generation."""

import html
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from carpool_gui.i18n import tr
from carpool_gui.ui import theme
from carpool_gui.ui.plan.picture import Picture
from carpool_gui.ui.plan.plots import style
from carpool_gui.ui.plan.traces import SHOWN_ORDER, Objective, Trace

_AXIS_PX = 64  # the same for all three, so that their generations line up


class ConvergencePlot(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        colours = theme.colours()
        self.setBackground(colours.base)
        self.setAccessibleName(tr("Convergence"))
        self._plots: dict[Objective, Any] = {}
        for row, objective in enumerate(SHOWN_ORDER):
            plot = self._plots[objective] = style.add_plot(self, row, whole_x=True)
            size = f"{self.font().pointSize()}pt"
            plot.setTitle(html.escape(objective.axis_label), color=colours.text, size=size)
            plot.getAxis("left").setWidth(_AXIS_PX)
        plot.getAxis("bottom").name(tr("Generation"))
        self._legend = style.add_legend(self._plots[Objective.REVENUE], (-8, -4))

    def show_picture(self, picture: Picture) -> None:
        traces = [trace for trace in picture.traces if len(trace.history)]
        for objective, plot in self._plots.items():
            plot.clear()
            curves = [_curve(trace, objective, alone=len(traces) == 1) for trace in traces]
            for curve in curves:
                plot.addItem(curve)
            if objective is Objective.REVENUE:
                names = (trace.name for trace in traces)
                style.fill_legend(self._legend, list(zip(curves, names, strict=True)))
            if traces:
                values = np.concatenate([trace.history[:, objective] for trace in traces])
                plot.setRange(
                    xRange=(0, 1.02 * max(2, *(len(trace.history) for trace in traces))),
                    yRange=style.padded(values.min(), values.max(), 0.12),
                    padding=0,
                )


def _curve(trace: Trace, objective: Objective, *, alone: bool) -> Any:
    """Only the corners of the staircase: a wide, smoothed line through every point is slow."""
    values = trace.history[:, objective]
    changes = np.flatnonzero(np.diff(values))
    corners = np.unique(np.concatenate(([0, len(values) - 1], changes, changes + 1)))
    look = style.look_of(trace)
    colour, line = (theme.series(0), Qt.PenStyle.SolidLine) if alone else look[::2]
    sizes = np.zeros(len(corners))
    sizes[-1] = 8
    return pg.PlotDataItem(
        corners + 1,
        values[corners],
        pen=pg.mkPen(colour, width=2, style=line),
        antialias=True,
        symbol="o" if alone else look.symbol,
        symbolSize=sizes,
        symbolBrush=colour,
        symbolPen=None,
    )
