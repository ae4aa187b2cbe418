"""The two ways to call a worker to a job: a queue in this process, or Celery on Redis."""

import logging
import queue
import threading
from typing import Any, Protocol
from urllib.parse import quote

from ratesmith.desk import Desk
from ratesmith.jobs.runner import JobRunner
from ratesmith.settings import Settings

log = logging.getLogger("ratesmith.jobs")

TASK, QUEUE = "ratesmith.work_on", "ratesmith:jobs"
_MOST_CALLS = 32  # a worker stays with a job while it has free pieces, so this only bounds how many join at first


class Queue(Protocol):
    def summon(self, job_id: str, workers: int) -> None:
        """May lose the call: the job is in the store already, and a patrol will find it."""

    def close(self) -> None: ...


class LocalQueue:
    """Threads of the serving process. Jobs that a restart interrupted are found by the patrol."""

    def __init__(self, desk: Desk) -> None:
        self._calls: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self._runner, self._size = JobRunner(desk, self.summon), desk.settings.job_threads
        self._threads = [threading.Thread(target=self._serve, name="job") for _ in range(self._size)]
        self._threads.append(threading.Thread(target=self._runner.patrol, args=(self._calls.empty,), name="patrol"))
        for thread in self._threads:
            thread.start()

    def _serve(self) -> None:
        while (job_id := self._calls.get()) is not None:
            try:
                self._runner.work_on(job_id)
            except Exception:
                log.exception("a job could not be read", extra={"job": job_id})

    def summon(self, job_id: str, workers: int) -> None:
        for _ in range(min(workers, self._size)):
            self._calls.put(job_id)

    def close(self) -> None:
        self._runner.stopping.set()
        for _ in range(self._size):
            self._calls.put(None)
        for thread in self._threads:
            thread.join()


def _broker(url: str) -> dict[str, Any]:
    """Celery's settings for the store's Redis. Given the URL itself, it would trip over redis-py's options, ignore the
    database of a Unix socket, and check no certificate.
    """
    from redis.connection import parse_url

    parts = parse_url(url)
    user, password = (quote(parts.get(name, ""), safe="") for name in ("username", "password"))
    scheme, host = url.partition(":")[0], parts.get("host", "localhost")
    if scheme == "unix":
        scheme, place = "redis+socket", quote(parts["path"])
    else:
        place = f"{f'[{host}]' if ':' in host else host}:{parts.get('port', 6379)}"
    address = f"{scheme}://{user}:{password}@{place}"
    tls = {"ssl_cert_reqs": "required"} | {name: value for name, value in parts.items() if name.startswith("ssl_")}
    return {
        # Unlike `broker_url`, these two do not yield to a CELERY_BROKER_URL that is meant for another program.
        "broker_read_url": address,
        "broker_write_url": address,
        "broker_vhost": str(parts.get("db", 0)),
        "broker_use_ssl": scheme == "rediss" and tls,
    }


def celery_app(settings: Settings) -> Any:
    from celery import Celery

    assert settings.redis_url is not None
    app = Celery("ratesmith")
    app.conf.update(
        **_broker(settings.redis_url.get_secret_value()),
        task_serializer="json",
        accept_content=["json"],
        task_default_queue=QUEUE,
        task_ignore_result=True,
        task_publish_retry=False,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        worker_redirect_stdouts=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options={"socket_connect_timeout": 1, "socket_timeout": 3, "max_retries": 0},
    )
    return app


class CeleryQueue:
    def __init__(self, settings: Settings) -> None:
        self.app = celery_app(settings)

    def summon(self, job_id: str, workers: int) -> None:
        try:
            for _ in range(min(workers, _MOST_CALLS)):
                self.app.send_task(TASK, (job_id,))
        except Exception as error:  # Celery passes on several libraries' errors
            log.warning("the workers could not be called", extra={"job": job_id, "cause": type(error).__name__})

    def close(self) -> None:
        self.app.close()


def open_queue(desk: Desk) -> Queue:
    return LocalQueue(desk) if desk.settings.redis_url is None else CeleryQueue(desk.settings)
