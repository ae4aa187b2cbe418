"""Counts of the expensive things that a process does, for `/metrics`."""

from prometheus_client import CollectorRegistry, Counter

REGISTRY = CollectorRegistry()
COMPILATIONS = Counter("ratesmith_compilations", "Kernels compiled or loaded from the disk cache.", registry=REGISTRY)
SOLVES = Counter("ratesmith_solves", "Curve builds, vol fits and calibrations run.", ["stage"], registry=REGISTRY)
CACHE_HITS = Counter("ratesmith_cache_hits", "Solutions read from the store instead.", ["stage"], registry=REGISTRY)

for _stage in ("curve", "smile", "caplet", "model"):
    SOLVES.labels(_stage)
    CACHE_HITS.labels(_stage)
