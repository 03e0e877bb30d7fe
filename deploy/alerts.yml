# Prometheus rules for a scrape job named "assay".
groups:
  - name: assay
    rules:
      - alert: AssayDown
        expr: up{job="assay"} == 0
        for: 2m
        annotations:
          summary: Assay does not answer.
      # These two cover every problem that /health/extended lists, with one alert for each code.
      - alert: AssayNotLabelling
        expr: assay_problem{severity="critical"} > 0
        for: 10m
        annotations:
          summary: "Apps are getting no new labels that they can use: {{ $labels.code }}."
          description: "{{ $labels.fix }}."
      - alert: AssayNeedsAttention
        expr: assay_problem{severity="warning"} > 0
        for: 15m
        annotations:
          summary: "Assay is labelling, but has a problem: {{ $labels.code }}."
          description: "{{ $labels.fix }}."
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
      - alert: AssayLostSubscribers
        expr: assay_subscribers == 0 and max_over_time(assay_subscribers[1d]) > 0
        for: 30m
        annotations:
          summary: Every subscriber has gone. Run the doctor command.
      - alert: AssayDiskFilling
        expr: predict_linear(assay_disk_used_ratio[6h], 86400) > 0.92
        for: 30m
        annotations:
          summary: The volume will be nearly full within a day.
