groups:
  - name: ajuste
    rules:
      - alert: AjusteDown
        expr: up{job="ajuste"} == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: 'The server does not answer.'
          description: 'See whether the process runs, and read the end of its log.'
      - alert: AjusteBookUnreachable
        expr: ajuste_book_up == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: 'The server cannot read the log or the projections.'
          description: "The server's log has the cause."
      - alert: AjusteCloseOverdue
        expr: ajuste_overdue_sessions > 0
        for: 15m
        labels:
          severity: critical
        annotations:
          summary: '{{ $value }} session(s) before today are not closed.'
          description: '`ajuste status` lists what the next close lacks.'
      - alert: AjusteCloseSlow
        expr: increase(ajuste_close_duration_seconds_sum[1h]) / increase(ajuste_close_duration_seconds_count[1h]) > 300
        labels:
          severity: warning
        annotations:
          summary: 'Closes took more than five minutes each.'
          description: 'A late fact about an old session makes a close correct every session since.'
      - alert: AjusteProjectionsBehind
        expr: ajuste_projection_lag_records > 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: 'The projections are {{ $value }} record(s) behind the log.'
          description: "They catch up by themselves unless their store fails: see the server's log."
      - alert: AjusteFactsRefused
        expr: sum without (result) (increase(ajuste_facts_total{result=~"conflict|invalid"}[15m])) > 0
        labels:
          severity: warning
        annotations:
          summary: 'Facts were refused in the last 15 minutes.'
          description: "The sender has each cause: in its answer, or on the facts topic's rejected topic."
      - alert: AjusteKafkaDown
        expr: ajuste_kafka_up == 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: 'Publishing or consuming has stopped.'
          description: 'GET /v1/feed has the cause.'
      - alert: AjusteLedgerFeedBehind
        expr: ajuste_kafka_publish_lag_entries > 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: '{{ $value }} entries have not reached Kafka.'
          description: 'Members do not have their whole ledger yet.'
      - alert: AjusteFactsBacklog
        expr: ajuste_kafka_consume_lag_messages > 10000
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: '{{ $value }} facts wait in Kafka.'
          description: 'Those that a close misses are booked by the next, as corrections.'
      - alert: AjusteServerErrors
        expr: sum without (method, route, status) (rate(ajuste_http_request_duration_seconds_count{status=~"5.."}[5m])) > 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: 'Requests are failing.'
          description: "The server's log has each cause, under the request's id."
