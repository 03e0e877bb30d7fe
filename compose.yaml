services:
  assay:
    build: .
    restart: unless-stopped
    env_file:
      - path: .env
        required: false
    environment:
      TAP_URL: http://tap:2480
      TAP_SIGNAL_COLLECTION: app.certified.actor.organization
      DB_PATH: /data/assay.db
      HOST: 0.0.0.0
      PORT: "8080"
    ports: ["8080:8080"]
    volumes: ["assay:/data"]
    depends_on: [tap]

  tap:
    build:
      context: deploy
      dockerfile: tap.Dockerfile
    restart: unless-stopped
    environment:
      TAP_ADMIN_PASSWORD: ${TAP_ADMIN_PASSWORD:?Set TAP_ADMIN_PASSWORD in .env}
      TAP_DATABASE_URL: sqlite:///data/tap.db
      TAP_SIGNAL_COLLECTION: app.certified.actor.organization
      TAP_COLLECTION_FILTERS: app.certified.actor.organization,app.certified.actor.profile,app.certified.profile,org.hypercerts.claim.activity
    volumes: ["tap:/data"]

volumes:
  assay:
  tap:
