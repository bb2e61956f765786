# Needs KEYWARD_SECRET and POSTGRES_PASSWORD, in the environment or in .env: see docs/deployment.md.
services:
  keyward:
    build: .
    restart: unless-stopped
    read_only: true
    tmpfs: [/tmp]
    stop_grace_period: 30s
    ports: ['127.0.0.1:3000:3000']
    environment:
      KEYWARD_URL: ${KEYWARD_URL:-http://localhost:3000}
      KEYWARD_SECRET: ${KEYWARD_SECRET:?set it to 32 characters or more}
      DATABASE_URL: postgres://keyward@postgres/keyward
      # Apart from the URL, so that it may hold any character.
      PGPASSWORD: ${POSTGRES_PASSWORD}
      # Compose passes on only what is named here. A port or a file also needs an entry in `ports` or `volumes`.
      KEYWARD_DATABASE_CONNECTIONS: ${KEYWARD_DATABASE_CONNECTIONS:-}
      KEYWARD_NEW_SECRET: ${KEYWARD_NEW_SECRET:-}
      KEYWARD_TRUSTED_PROXIES: ${KEYWARD_TRUSTED_PROXIES:-}
      KEYWARD_EGRESS_ALLOW: ${KEYWARD_EGRESS_ALLOW:-}
      KEYWARD_EGRESS_PROXY: ${KEYWARD_EGRESS_PROXY:-}
      NO_PROXY: ${NO_PROXY:-}
      NODE_EXTRA_CA_CERTS: ${NODE_EXTRA_CA_CERTS:-}
      KEYWARD_GRPC_PORT: ${KEYWARD_GRPC_PORT:-}
      KEYWARD_GRPC_ADDRESS: ${KEYWARD_GRPC_ADDRESS:-}
      KEYWARD_GRPC_TLS_CERT: ${KEYWARD_GRPC_TLS_CERT:-}
      KEYWARD_GRPC_TLS_KEY: ${KEYWARD_GRPC_TLS_KEY:-}
      KEYWARD_SMTP_URL: ${KEYWARD_SMTP_URL:-}
      KEYWARD_MAIL_FROM: ${KEYWARD_MAIL_FROM:-}
      KEYWARD_METRICS_PORT: ${KEYWARD_METRICS_PORT:-}
      KEYWARD_LOG_LEVEL: ${KEYWARD_LOG_LEVEL:-}
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: keyward
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to a password for the database}
    volumes: ['postgres:/var/lib/postgresql/data']
    healthcheck:
      # Over TCP, since the server that initializes the database listens on its socket alone.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, keyward]
      interval: 2s
      retries: 30

volumes:
  postgres:
