"""One thread's place to work on a plan."""

import numpy as np

from solver.kernels import layouts
from solver.kernels.records import DAY, LAYOUT, LEDGER, NONE, RIDER, TRIP, Model, Records, State
from solver.packed.instance import Instance, Solution


class Workbench:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        size, cars = instance.size, instance.cars.shape[1]
        self.state = State(
            ledger=np.zeros(1, LEDGER)[0],
            trips=np.zeros(2 * size, TRIP),
            days=np.zeros(2 * cars + 1, DAY),
            riders=np.zeros(size, RIDER),
            with_room=np.zeros(size // 64 + 1, np.uint64),
            pending=np.zeros(size, np.int32),
        )
        self._slot_of = np.zeros(2 * size, np.int32)
        self._objective_models = [instance.model(weights) for weights in np.eye(3)]

    def load(self, model: Model, layout: Records) -> None:
        layouts.load(model, self.state, layout, self._slot_of)

    def layout(self) -> Records:
        layout = np.zeros(self.instance.size, LAYOUT)
        layouts.save(self._objective_models[0], self.state, layout)
        return layout

    def solution(self) -> Solution:
        layout = self.layout()
        shares = np.empty((3, len(layout)))
        for model, row in zip(self._objective_models, shares, strict=True):
            layouts.share_out(model, self.state, row)
        shares += self.instance.fare_shares * (layout["trip"] != NONE)
        return self.instance.solution(layout, shares)
