"""Random numbers whose state lives in a record, so that threads do not share it."""

import numpy as np

from solver.kernels.jit import inline
from solver.kernels.records import Record

_MULTIPLIER = np.uint64(6364136223846793005)  # Knuth's MMIX generator; only high bits are used
_INCREMENT = np.uint64(1442695040888963407)


@inline
def uniform(ledger: Record) -> float:
    ledger.random = ledger.random * _MULTIPLIER + _INCREMENT
    return float(np.int64(ledger.random >> np.uint64(11))) * 2.0**-53


@inline
def below(ledger: Record, count: int) -> int:
    return int(uniform(ledger) * count)
