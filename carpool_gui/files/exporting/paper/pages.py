"""Deals a sheet's strips onto pages, and paints them on a PDF, a printer or an image."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QImage, QPagedPaintDevice, QPaintDevice, QPainter

from carpool_gui.errors import Progress, UserError, no_progress
from carpool_gui.files.exporting.describing import Describer, Duty
from carpool_gui.files.exporting.options import PAPER_MM, SheetOptions
from carpool_gui.files.exporting.paper.bands import Bands
from carpool_gui.files.exporting.paper.fonts import sheet_families
from carpool_gui.files.exporting.paper.marks import UNITS_PER_INCH, Band, Mark, Typesetter
from carpool_gui.files.exporting.report import Report
from carpool_gui.files.exporting.sheet import Sheet, SheetTrip
from carpool_gui.files.map_painting import can_paint, paint_trips
from carpool_gui.i18n import tr

_MARGIN = 120
_FOOTER = 30
_MAP_HEIGHTS = (800, 520, 420, 340)  # the first is for a sheet of one trip
_MAP_DPI = 200
_RGB = QImage.Format.Format_RGB32


class _Layout(NamedTuple):
    pages: list[Band]
    split_trips: int


class Press:
    """Makes the pages of route sheets. Use it on one thread, which need not be the window's."""

    def __init__(self, report: Report, options: SheetOptions, progress: Progress = no_progress):
        self._report = report
        self._options = options
        self._progress = progress
        self._done = 0.0
        self._describer = Describer(report, options)
        self._typesetter = Typesetter(sheet_families())
        self._paper = QSizeF(*PAPER_MM[options.paper]) * 10
        self._room = self._paper.height() - 2 * _MARGIN - _FOOTER
        self._bands = Bands(self._typesetter, self._paper.width() - 2 * _MARGIN)
        self._map_file = report.day.map_file
        self._map_trouble = ""

    @property
    def warnings(self) -> list[str]:
        """About the pages painted so far."""
        lacking = tr("Some characters are shown as boxes, because no installed font has them.")
        return list(
            filter(None, (lacking if self._typesetter.lacks_glyphs else "", self._map_trouble))
        )

    def print_on(
        self, device: QPagedPaintDevice, painter: QPainter, duties: Sequence[Duty]
    ) -> None:
        """Each sheet begins a page. The device must be set to paint the full page."""
        if not duties:
            self._paint(self._bands.warning(tr("There is no trip to drive.")), painter, device)
        for at, duty in enumerate(duties):
            self._done = at / len(duties)
            for number, page in enumerate(self._pages(self._describer.sheet(duty))):
                self._progress(self._done)
                if (at or number) and not device.newPage():
                    raise UserError(tr("The pages could not be printed."))
                self._paint(page, painter, device)

    def images(self, duty: Duty, width_px: int) -> list[QImage]:
        height_px = round(width_px * self._paper.height() / self._paper.width())
        images = []
        for page in self._pages(self._describer.sheet(duty)):
            self._progress(0.0)
            image = QImage(width_px, height_px, _RGB)
            image.fill(Qt.GlobalColor.white)
            with QPainter(image) as painter:
                self._paint(page, painter, image)
            images.append(image)
        return images

    def _paint(self, page: Band, painter: QPainter, device: QPaintDevice) -> None:
        """Scaled to fit, should the printer hold other paper than was asked for."""
        scale = min(device.width() / self._paper.width(), device.height() / self._paper.height())
        painter.resetTransform()
        painter.setRenderHints(
            QPainter.RenderHint.Antialiasing
            | QPainter.RenderHint.SmoothPixmapTransform
            | QPainter.RenderHint.LosslessImageRendering
        )
        painter.scale(scale, scale)
        page.at(_MARGIN, _MARGIN)(painter)

    def _pages(self, sheet: Sheet) -> list[Band]:
        """With the largest maps that split no trip and cost no extra page."""
        top = _stacked(self._bands.top(sheet))
        stops = [list(self._stop_bands(sheet, trip)) for trip in sheet.trips]
        ending = _stacked([*map(self._bands.line, sheet.after), self._bands.totals(sheet)])
        layouts: list[_Layout] = []
        for map_height in _MAP_HEIGHTS[1:] if sheet.is_a_day else _MAP_HEIGHTS:
            blocks = [
                [*bands, *self._bands.directions(sheet, trip, self._map_of(trip), map_height)]
                for bands, trip in zip(stops, sheet.trips, strict=True)
            ]
            blocks[-1][-1] = _stacked([blocks[-1][-1], ending])
            layouts.append(_dealt(top, blocks, self._room))
            if len(layouts[-1].pages) == 1:
                break
        pages = min(layouts, key=lambda each: (each.split_trips, len(each.pages))).pages
        for number, page in enumerate(pages, start=1):
            page.marks.append(self._bands.footer(sheet, number, len(pages)).at(0, self._room + 24))
        return pages

    def _stop_bands(self, sheet: Sheet, trip: SheetTrip) -> Iterator[Band]:
        bands = self._bands
        first, *others = map(bands.line, trip.lines)
        title = [bands.trip_title(trip)] if sheet.is_a_day else []
        warnings = map(bands.warning, trip.warnings)
        yield _stacked([*map(bands.line, trip.before), *title, *warnings, first])
        yield from others

    def _map_of(self, trip: SheetTrip) -> Callable[[QRectF], Mark] | None:
        has_map = self._options.with_map and can_paint(self._report.problem, [trip.timed])
        return partial(self._map, trip) if has_map else None

    def _map(self, trip: SheetTrip, frame: QRectF) -> Mark:
        def draw(painter: QPainter) -> None:
            if self._map_file and (picture := self._road_map(trip, frame.size())) is not None:
                painter.drawImage(frame, picture)
                return
            # The map sizes its symbols by the device's own dots.
            dot = UNITS_PER_INCH / painter.device().logicalDpiX()
            painter.save()
            painter.translate(frame.topLeft())
            painter.scale(dot, dot)
            rect = QRectF(0, 0, frame.width() / dot, frame.height() / dot)
            paint_trips(painter, rect, self._report.problem, [trip.timed])
            painter.restore()

        return draw

    def _road_map(self, trip: SheetTrip, size: QSizeF) -> QImage | None:
        """As a picture: a city's streets as lines, on every sheet, would make a huge file."""

        def stay_cancellable(_done: float) -> None:
            self._progress(self._done)

        image = QImage((size * (_MAP_DPI / UNITS_PER_INCH)).toSize(), _RGB)
        image.setDotsPerMeterX(round(_MAP_DPI / 0.0254))
        image.setDotsPerMeterY(image.dotsPerMeterX())
        image.fill(Qt.GlobalColor.white)
        try:
            with QPainter(image) as painter:
                problem, rect = self._report.problem, QRectF(image.rect())
                paint_trips(painter, rect, problem, [trip.timed], self._map_file, stay_cancellable)
        except UserError as error:
            text = tr("The maps show straight lines, not roads. {cause}")
            self._map_file, self._map_trouble = None, text.format(cause=error)
            return None
        return image.convertToFormat(QImage.Format.Format_Grayscale8)


def _dealt(top: Band, blocks: list[list[Band]], room: float) -> _Layout:
    """A trip starts a new page sooner than be split; one too long for any page runs on."""
    pages, split_trips = [_stacked([top])], 0
    for block in blocks:
        whole = _stacked(block)
        is_split = top.height + whole.height > room
        split_trips += is_split
        for band in block if is_split else [whole]:
            if pages[-1].height + band.height > room and pages[-1].height > top.height:
                pages.append(_stacked([top]))
            pages[-1].append(band)
    return _Layout(pages, split_trips)


def _stacked(bands: Sequence[Band]) -> Band:
    whole = Band()
    for band in bands:
        whole.append(band)
    return whole
