FROM golang:1.26-bookworm AS build
# Tap 0.1.10. Its tag is not a module version, so the commit is named.
RUN CGO_ENABLED=1 go install github.com/bluesky-social/indigo/cmd/tap@v0.0.0-20260311160737-4f47add43060

FROM debian:bookworm-slim
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates && rm -rf /var/lib/apt/lists/*
COPY --from=build /go/bin/tap /usr/local/bin/tap
CMD ["tap", "run"]
