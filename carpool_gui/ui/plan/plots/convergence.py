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

_ROWS_EACH = 3  # title, frame and bottom axis


class ConvergencePlot(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        style.set_up(self, tr("Convergence"))
        self._charts: dict[Objective, style.Chart] = {}
        look = {"color": theme.colours().text, "size": f"{self.font().pointSize()}pt"}
        for at, objective in enumerate(SHOWN_ORDER):
            self.addLabel(html.escape(objective.axis_label), row=at * _ROWS_EACH, col=1, **look)
            chart = self._charts[objective] = style.Chart(self, at * _ROWS_EACH + 1, whole_x=True)
            chart.left.setWidth(self.fontMetrics().horizontalAdvance("-000,000") + 8)
        chart.bottom.name(tr("Generation"))
        self._legend = style.make_legend(colCount=3, horSpacing=12)
        self.addItem(self._legend, row=len(SHOWN_ORDER) * _ROWS_EACH, col=1)

    def show_picture(self, picture: Picture) -> None:
        traces = [trace for trace in picture.traces if len(trace.history)]
        for objective, chart in self._charts.items():
            chart.frame.clear()
            curves = [_curve(trace, objective, alone=len(traces) == 1) for trace in traces]
            for curve in curves:
                chart.frame.addItem(curve)
            if traces:
                values = np.concatenate([trace.history[:, objective] for trace in traces])
                chart.frame.setRange(
                    xRange=(0, 1.02 * max(2, *(len(trace.history) for trace in traces))),
                    yRange=style.padded(values.min(), values.max(), 0.12, 0.12),
                    padding=0,
                )
        names = (trace.name for trace in traces)
        style.fill_legend(self._legend, list(zip(curves, names, strict=True)))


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
