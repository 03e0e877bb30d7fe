FROM denoland/deno:2.9.6

WORKDIR /app
COPY deno.json deno.lock ./
RUN deno install --frozen
COPY . .
RUN deno task build && deno cache main.ts workers/*.ts cli/main.ts && deno task install /usr/local/bin

ARG GIT_SHA=""
ENV GIT_SHA=$GIT_SHA DB_PATH=/data/assay.db ASSAY_COMMAND=assay
EXPOSE 8080
HEALTHCHECK CMD ["deno", "eval", "await fetch(`http://127.0.0.1:${Deno.env.get('PORT') ?? 8080}/health`)"]

# Run from the volume, so that setup's .env and the backups outlive the container.
WORKDIR /data
ENTRYPOINT ["deno", "run", "--no-prompt", "--config", "/app/deno.json", "--allow-net", "--allow-read", "--allow-write=/data,/tmp", "--allow-env", "--allow-ffi", "--allow-sys", "--v8-flags=--max-semi-space-size=2,--initial-old-space-size=8,--heap-growing-percent=10", "/app/cli/main.ts"]
CMD ["start"]
