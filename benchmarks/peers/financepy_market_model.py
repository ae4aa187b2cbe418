"""FinancePy's multi-factor market model: 40 rates and 3 factors, by predictor-corrector steps, compiled by Numba."""

import json
import sys
import time

import numpy as np
from financepy.models.lmm_mc import lmm_simulate_fwds_mf

MODEL = np.full(40, 0.04), np.full((3, 40), 0.2 / 3**0.5), np.full(40, 0.5)

lmm_simulate_fwds_mf(40, 3, 16, 0, *MODEL, 0, 1)
for line in sys.stdin:
    start = time.perf_counter()
    lmm_simulate_fwds_mf(40, 3, int(line), 0, *MODEL, 0, 1)  # pseudo-random, which is its faster choice
    print(json.dumps({"ms": 1e3 * (time.perf_counter() - start)}), flush=True)
