"""Places the names of plans beside their points, clear of each other and of the other points."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF, QSizeF

_DIRECTIONS = ((1, 0), (0, 1), (0, -1), (1, 1), (-1, -1), (-1, 0), (1, -1), (-1, 1))
_GAPS_PX = (13, 26, 44, 68)
_MARKER_PX = 6


def place_labels(
    wanted: Sequence[tuple[QPointF, QSizeF]],
    points_px: NDArray[np.float64],
    frame: QRectF,
    taken: Sequence[QRectF] = (),
) -> list[QRectF]:
    """A box for each point and size. First come is first served, so both orders are tried."""
    forwards, crowding = _place_in_turn(wanted, points_px, frame, taken)
    if crowding == 0:
        return forwards
    backwards, other_crowding = _place_in_turn(wanted[::-1], points_px, frame, taken)
    return forwards if crowding <= other_crowding else backwards[::-1]


def _place_in_turn(
    wanted: Sequence[tuple[QPointF, QSizeF]],
    points_px: NDArray[np.float64],
    frame: QRectF,
    taken: Sequence[QRectF],
) -> tuple[list[QRectF], float]:
    """Each takes the nearest free box, or else the least crowded."""
    total = 0.0
    boxes = list(taken)
    leaders: list[QRectF] = []  # around each line from a point to its label

    def crowding(point: QPointF, box: QRectF) -> int:
        around = box.adjusted(-_MARKER_PX, -_MARKER_PX, _MARKER_PX, _MARKER_PX)
        low, high = (around.left(), around.top()), (around.right(), around.bottom())
        covered = int(((points_px >= low) & (points_px <= high)).all(axis=1).sum())
        crossed = sum(map(_leader(point, box).intersects, boxes)) + sum(
            map(box.intersects, leaders)
        )
        clashes = sum(map(around.intersects, boxes)) + (not frame.contains(box))
        return covered + 3 * crossed + 1000 * clashes

    for point, size in wanted:
        candidates = (_box(point, size, way, gap) for gap in _GAPS_PX for way in _DIRECTIONS)
        best, least = QRectF(), math.inf
        for box in candidates:
            box.moveLeft(max(min(box.left(), frame.right() - box.width() - 1), frame.left()))
            if (score := crowding(point, box)) < least:
                best, least = box, score
            if least == 0:
                break
        total += least
        boxes.append(best)
        leaders.append(_leader(point, best))
    return boxes[len(taken) :], total


def nearest_on(box: QRectF, point: QPointF) -> QPointF:
    return QPointF(
        min(max(point.x(), box.left()), box.right()), min(max(point.y(), box.top()), box.bottom())
    )


def _leader(point: QPointF, box: QRectF) -> QRectF:
    return QRectF(point, nearest_on(box, point)).normalized().adjusted(-1, -1, 1, 1)


def _box(point: QPointF, size: QSizeF, direction: tuple[int, int], gap_px: float) -> QRectF:
    across, down = direction
    box = QRectF(QPointF(), size)
    offset = QPointF(across * (gap_px + size.width() / 2), down * (gap_px + size.height() / 2))
    box.moveCenter(point + offset)
    return box
