services:
  threedot:
    build: .
    # APP_ID, PRIVATE_KEY and WEBHOOK_SECRET, as the registration page writes them.
    env_file: .env
    environment:
      HOST: 0.0.0.0
      PORT: 3000
      REDIS_URL: redis://redis:6379
      THREEDOT_DATA_DIR: /data
    ports:
      - 127.0.0.1:3000:3000
    volumes:
      - cache:/data
    depends_on:
      redis:
        condition: service_healthy
    restart: unless-stopped
    stop_grace_period: 30s

  redis:
    image: redis:7-alpine
    # Jobs must survive a restart, and must never be evicted.
    command: redis-server --appendonly yes --maxmemory-policy noeviction
    volumes:
      - queue:/data
    healthcheck:
      test: redis-cli ping
      interval: 5s
    restart: unless-stopped

volumes:
  cache:
  queue:
