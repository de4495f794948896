# A database and its monitor, to try out: POSTGRES_PASSWORD=... TOKEN=... docker compose -f deploy/compose.yaml up
# The dashboard is at http://127.0.0.1:8432, and asks for the token.
services:
  postgres:
    image: postgres:17
    command: [postgres, -c, wal_level=logical, -c, max_slot_wal_keep_size=10GB]
    environment:
      POSTGRES_DB: shop
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password}
    ports: ["127.0.0.1:5432:5432"]
    volumes: [data:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1]
      interval: 2s
      retries: 30

  pginvariant:
    build: ..
    environment:
      PGINVARIANT_DATABASE_URL: postgres://postgres@postgres/shop
      PGPASSWORD: ${POSTGRES_PASSWORD}
      PGINVARIANT_OPERATOR_TOKEN: ${TOKEN:?choose a token for the dashboard}
    ports: ["127.0.0.1:8432:8432"]
    depends_on:
      postgres: { condition: service_healthy }
    restart: unless-stopped

volumes:
  data:
