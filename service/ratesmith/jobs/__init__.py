"""Background work, in this process or on Celery workers."""
