x-holdfast: &holdfast
  build: .
  restart: unless-stopped
  init: true
  environment:
    DATABASE_URL: postgres://holdfast:${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD, in letters and digits}@postgres/holdfast
    REDIS_URL: redis://redis:6379/0
    EMAIL_URL: ${EMAIL_URL:-}
    HOLDFAST_SITE_URL: ${HOLDFAST_SITE_URL:-}
    HOLDFAST_FROM_EMAIL: ${HOLDFAST_FROM_EMAIL:-}
    HOLDFAST_ALLOWED_HOSTS: ${HOLDFAST_ALLOWED_HOSTS:-}
    HOLDFAST_HTTPS: ${HOLDFAST_HTTPS:-}
    HOLDFAST_SECRET_KEY: ${HOLDFAST_SECRET_KEY:-}
    HOLDFAST_TIME_ZONE: ${HOLDFAST_TIME_ZONE:-}
    HOLDFAST_API_RATE: ${HOLDFAST_API_RATE:-}
    HOLDFAST_FAILED_TOKEN_RATE: ${HOLDFAST_FAILED_TOKEN_RATE:-}
    HOLDFAST_AUTO_FORECAST: ${HOLDFAST_AUTO_FORECAST:-}
    HOLDFAST_CHUNK_SIZE: ${HOLDFAST_CHUNK_SIZE:-}
    HOLDFAST_JOB_LEASE_SECONDS: ${HOLDFAST_JOB_LEASE_SECONDS:-}
    HOLDFAST_TICK_SECONDS: ${HOLDFAST_TICK_SECONDS:-}
    HOLDFAST_WRITE_WAIT_SECONDS: ${HOLDFAST_WRITE_WAIT_SECONDS:-}
    HOLDFAST_LOG_LEVEL: ${HOLDFAST_LOG_LEVEL:-}
  volumes:
    - files:/data
  depends_on:
    web: { condition: service_healthy }

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    shm_size: 1gb
    environment:
      POSTGRES_USER: holdfast
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD, in letters and digits}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, holdfast]
      interval: 5s
      retries: 20

  # Redis holds nothing that is not in the database, so it needs no volume.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

  # It migrates on start, and the others wait for it.
  web:
    <<: *holdfast
    command: [holdfast, serve, --host, 0.0.0.0, --port, "8000"]
    ports:
      - 127.0.0.1:8000:8000
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s
      start_period: 5m

  worker:
    <<: *holdfast
    command: [holdfast, worker]
    healthcheck:
      test: [CMD, holdfast, healthcheck, worker]
      interval: 60s
      start_period: 60s

  scheduler:
    <<: *holdfast
    command: [holdfast, scheduler]
    healthcheck:
      test: [CMD, holdfast, healthcheck, scheduler]
      interval: 60s
      start_period: 60s

volumes:
  database:
  files:
