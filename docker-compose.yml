# A trial on one machine: the store has no TLS and no users. For production, see docs/deployment.md.
services:
  passledger:
    build: .
    init: true
    restart: unless-stopped
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    environment:
      PASSLEDGER_PUBLIC_URL: http://localhost:3000
      PASSLEDGER_STORE_URL: esdb://eventstoredb:2113?tls=false
      PASSLEDGER_SMTP_URL: smtp://mailpit:1025
    ports: ['127.0.0.1:3000:3000']
    # Holds the master key: without it the store cannot be opened.
    volumes: ['passledger:/data']
    # Its own health check is in the Dockerfile.
    depends_on:
      eventstoredb: { condition: service_healthy }
      mailpit: { condition: service_healthy }

  eventstoredb:
    image: eventstore/eventstore:24.10
    restart: unless-stopped
    environment:
      EVENTSTORE_INSECURE: 'true'
      EVENTSTORE_TELEMETRY_OPTOUT: 'true'
      # These make $ce-passledger, the whole log as one stream. Where the store has users, start
      # $by_category alone: see docs/eventstoredb.md.
      EVENTSTORE_RUN_PROJECTIONS: System
      EVENTSTORE_START_STANDARD_PROJECTIONS: 'true'
      # The stream browser of the server's web page needs it.
      EVENTSTORE_ENABLE_ATOM_PUB_OVER_HTTP: 'true'
    ports: ['127.0.0.1:2113:2113']
    volumes: ['eventstoredb:/var/lib/eventstore']
    healthcheck:
      test: [CMD, curl, --fail, --silent, 'http://127.0.0.1:2113/health/live']
      interval: 5s
      timeout: 5s
      retries: 24

  mailpit:
    image: axllent/mailpit:v1.27.10
    restart: unless-stopped
    ports: ['127.0.0.1:8025:8025']
    healthcheck:
      test: [CMD, /mailpit, readyz]
      interval: 5s
      timeout: 5s
      retries: 12

volumes:
  passledger:
  eventstoredb:
