services:
  ratesmith:
    build: .
    ports:
      - "127.0.0.1:8000:8000"
    environment:
      RATESMITH_REDIS_URL: redis://redis:6379/0
    volumes:
      - compiled:/data
    depends_on:
      redis:
        condition: service_healthy
    restart: unless-stopped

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
