# Prometheus rules for a scrape job named "assay".
groups:
  - name: assay
    rules:
      - alert: AssayDown
        expr: up{job="assay"} == 0
        for: 2m
        annotations:
          summary: Assay does not answer.
      - alert: AssayNotLabelling
        expr: assay_problems > 0
        for: 10m
        annotations:
          summary: New records are not being labelled. /health/extended names the cause.
      - alert: AssayWorkerCrashing
        expr: delta(assay_worker_restarts[30m]) > 2
        annotations:
          summary: The {{ $labels.worker }} worker keeps crashing.
      - alert: AssayRejectingEvents
        expr: increase(assay_events_total{outcome="rejected"}[1h]) > 100
        annotations:
          summary: Many events cannot be read. The admin page shows them.
      - alert: AssayQuarantineWaiting
        expr: assay_quarantined > 0
        for: 1h
        annotations:
          summary: Decisions are waiting for review.
      - alert: AssayAppealWaiting
        expr: assay_open_appeals > 0 and assay_oldest_appeal_age_seconds > 3 * 86400
        annotations:
          summary: An appeal has waited for over three days. /admin/appeals shows it.
      - alert: AssayWebhookFailing
        expr: assay_webhook_failing > 0
        for: 30m
        annotations:
          summary: Moderators are not being told of appeals. /admin/operations names the cause.
      - alert: AssayLostSubscribers
        expr: assay_subscribers == 0 and max_over_time(assay_subscribers[1d]) > 0
        for: 30m
        annotations:
          summary: Every subscriber has gone. Run deno task doctor.
      - alert: AssayDiskFilling
        expr: assay_disk_used_ratio > 0.85 or predict_linear(assay_disk_used_ratio[6h], 86400) > 0.92
        for: 30m
        annotations:
          summary: The volume is nearly full, or will be within a day.
      - alert: AssayWalGrowing
        expr: assay_wal_bytes > 536870912
        for: 15m
        annotations:
          summary: A long read is keeping the write-ahead log from being emptied.
