"""What a process counts, for `/metrics`."""

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector

REGISTRY = CollectorRegistry()
ProcessCollector(registry=REGISTRY)

COMPILATIONS = Counter("ratesmith_compilations", "Kernels compiled or loaded from the disk cache.", registry=REGISTRY)
SOLVES = Counter("ratesmith_solves", "Curve builds, vol fits and calibrations run.", ["stage"], registry=REGISTRY)
CACHE_HITS = Counter(
    "ratesmith_cache_hits", "Markets found in memory, and solutions found in the store.", ["stage"], registry=REGISTRY
)
CACHE_MISSES = Counter("ratesmith_cache_misses", "Those that had to be made instead.", ["stage"], registry=REGISTRY)
LATENCY = Histogram(
    "ratesmith_request_duration_seconds",
    "From a request's headers to the end of its reply.",
    ["method", "route", "status"],
    buckets=(0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60),
    registry=REGISTRY,
)
IN_FLIGHT = Gauge("ratesmith_requests_in_flight", "Requests admitted and not yet answered.", registry=REGISTRY)
HELD_BYTES = Gauge("ratesmith_held_body_bytes", "The size of the large bodies among them.", registry=REGISTRY)
SUBSCRIBERS = Gauge("ratesmith_live_subscribers", "Streams of live risk that are open.", registry=REGISTRY)
LIVE_VALUATIONS = Counter("ratesmith_live_valuations", "Valuations made for those streams.", registry=REGISTRY)
QUEUE_DEPTH = Gauge(
    "ratesmith_job_queue_depth", "Jobs queued or running on all replicas; NaN without the store.", registry=REGISTRY
)

for _stage in ("curve", "smile", "caplet", "model"):
    SOLVES.labels(_stage)
    CACHE_HITS.labels(_stage)
    CACHE_MISSES.labels(_stage)
