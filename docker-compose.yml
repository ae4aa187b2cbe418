x-engine: &engine
  build:
    context: .
    args:
      DEVICE: ${RATESMITH_DEVICE:-cpu}
  volumes:
    - compiled:/data
  depends_on:
    redis:
      condition: service_healthy
  init: true  # process 1 ignores SIGTERM until it has a handler, which a worker lacks while it warms up
  restart: unless-stopped

services:
  ratesmith:
    <<: *engine
    ports:
      - "127.0.0.1:8000:8000"
    environment:
      RATESMITH_REDIS_URL: redis://redis:6379/0
      RATESMITH_API_KEYS: ${RATESMITH_API_KEYS:?set it to a long random key}
    stop_grace_period: 2m  # outlasts the drain

  worker:
    <<: *engine
    command: ["worker"]
    environment:
      RATESMITH_REDIS_URL: redis://redis:6379/0
    healthcheck:
      disable: true  # the image's check asks for HTTP, which a worker does not serve

  # No published port. Every write reaches the disk before it is acknowledged, and only cache entries can be evicted.
  redis:
    image: redis:7.4-alpine
    command: ["redis-server", "--appendonly", "yes", "--appendfsync", "always", "--maxmemory", "2gb", "--maxmemory-policy", "volatile-lru"]
    volumes:
      - records:/data
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s
    restart: unless-stopped

volumes:
  compiled:
  records:
