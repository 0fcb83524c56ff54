# promtool test rules deploy/prometheus-alerts.test.yml
rule_files: [prometheus-alerts.yml]
evaluation_interval: 5m

tests:
  - name: a missed daily backup, until the next is taken
    interval: 5m
    input_series:
      - series: passledger_last_backup_timestamp_seconds{job="passledger", instance="a"}
        values: 0x335 100800x24
    alert_rule_test:
      - { alertname: PassledgerBackupStale, eval_time: 26h, exp_alerts: [] }
      - alertname: PassledgerBackupStale
        eval_time: 27h
        exp_alerts:
          - exp_labels: { job: passledger, severity: warning }
            exp_annotations:
              summary: 'No backup has been recorded for 26 hours.'
      - { alertname: PassledgerBackupStale, eval_time: 29h, exp_alerts: [] }

  - name: an old checkpoint, only once there are events that it does not cover
    interval: 5m
    input_series:
      - series: passledger_last_checkpoint_timestamp_seconds{job="passledger", instance="a"}
        values: 0x60
      - series: passledger_unsigned_events{job="passledger", instance="a"}
        values: 0x35 1x24
    alert_rule_test:
      - { alertname: PassledgerCheckpointStale, eval_time: 2h, exp_alerts: [] }
      - { alertname: PassledgerCheckpointStale, eval_time: 3h20m, exp_alerts: [] }
      - alertname: PassledgerCheckpointStale
        eval_time: 4h
        exp_alerts:
          - exp_labels: { job: passledger, severity: critical }
            exp_annotations:
              summary: 'New events have gone unsigned for half an hour.'

  - name: a busy log whose checkpoints keep up
    interval: 5m
    input_series:
      - series: passledger_last_checkpoint_timestamp_seconds{job="passledger", instance="a"}
        values: 0+300x36
      - series: passledger_unsigned_events{job="passledger", instance="a"}
        values: 40x36
    alert_rule_test:
      - { alertname: PassledgerCheckpointStale, eval_time: 3h, exp_alerts: [] }

  - name: a certificate that has 14 days left after the first hour
    interval: 5m
    input_series:
      - series: passledger_ldap_certificate_expiry_timestamp_seconds{job="passledger", instance="a"}
        values: 1213200x24
    alert_rule_test:
      - { alertname: PassledgerLdapCertificateExpiring, eval_time: 1h, exp_alerts: [] }
      - alertname: PassledgerLdapCertificateExpiring
        eval_time: 2h
        exp_alerts:
          - exp_labels: { job: passledger, severity: warning, instance: a }
            exp_annotations:
              summary: 'The LDAP certificate expires within 14 days, or has expired.'

  - name: a wave of expiries, which two instances report
    interval: 5m
    input_series:
      - series: passledger_accounts{job="passledger", instance="a", standing="open", state="active"}
        values: 1000x60
      - series: passledger_accounts{job="passledger", instance="b", standing="open", state="active"}
        values: 1000x60
      - series: passledger_accounts{job="passledger", instance="a", standing="ended", state="expired"}
        values: 9000x60
      - series: passledger_passwords_expiring{job="passledger", instance="a", within_days="7"}
        values: 60x23 150x36
      - series: passledger_passwords_expiring{job="passledger", instance="b", within_days="7"}
        values: 60x23 150x36
    alert_rule_test:
      - { alertname: PassledgerExpiryWave, eval_time: 1h55m, exp_alerts: [] }
      - alertname: PassledgerExpiryWave
        eval_time: 4h
        exp_alerts:
          - exp_labels: { job: passledger, severity: warning }
            exp_annotations:
              summary: '150 passwords expire within a week.'

  - name: a few expiries in a small installation
    interval: 5m
    input_series:
      - series: passledger_accounts{job="passledger", instance="a", standing="open", state="active"}
        values: 10x24
      - series: passledger_passwords_expiring{job="passledger", instance="a", within_days="7"}
        values: 5x24
    alert_rule_test:
      - { alertname: PassledgerExpiryWave, eval_time: 2h, exp_alerts: [] }

  - name: staff without a second factor, until they enrol
    interval: 5m
    input_series:
      - series: passledger_second_factor_accounts{job="passledger", instance="a", staff="true", enrolled="false"}
        values: 2x23 0x12
      - series: passledger_second_factor_accounts{job="passledger", instance="a", staff="false", enrolled="false"}
        values: 900x36
    alert_rule_test:
      - alertname: PassledgerStaffWithoutSecondFactor
        eval_time: 90m
        exp_alerts:
          - exp_labels: { job: passledger, severity: warning }
            exp_annotations:
              summary: 'Staff accounts without a second factor: 2.'
      - { alertname: PassledgerStaffWithoutSecondFactor, eval_time: 3h, exp_alerts: [] }

  - name: 24 resets a day for eight days, and then 240
    interval: 1h
    input_series:
      - series: passledger_resets_total{job="passledger", instance="a", kind="assisted", proof="photo-id"}
        values: 0+1x192 202+10x23
      - series: passledger_resets_total{job="passledger", instance="a", kind="expired", proof="expired-password"}
        values: 0+0x168 100+100x47
    alert_rule_test:
      - { alertname: PassledgerResetsRising, eval_time: 8d, exp_alerts: [] }
      - alertname: PassledgerResetsRising
        eval_time: 9d
        exp_alerts:
          - exp_labels: { job: passledger, severity: warning }
            exp_annotations:
              summary: 'The last day had over three times as many resets as usual.'

  - name: mail that waits while other mail goes out, and then while none does
    interval: 5m
    input_series:
      - series: passledger_mail_waiting{job="passledger", instance="a"}
        values: 3x48
      - series: passledger_mail_attempts_total{job="passledger", instance="a", outcome="sent"}
        values: 0+5x24 120x23
    alert_rule_test:
      - { alertname: PassledgerMailStuck, eval_time: 2h, exp_alerts: [] }
      - alertname: PassledgerMailStuck
        eval_time: 3h
        exp_alerts:
          - exp_labels: { job: passledger, severity: critical }
            exp_annotations:
              summary: 'Mail has been waiting for half an hour, and none has been sent.'

  - name: one webhook that falls behind, one that catches up and one that is idle
    interval: 5m
    input_series:
      - series: passledger_webhook_waiting{job="passledger", instance="a", webhook="library"}
        values: 1+1x24
      - series: passledger_webhook_waiting{job="passledger", instance="a", webhook="wifi"}
        values: 900-10x24
      - series: passledger_webhook_waiting{job="passledger", instance="a", webhook="idle"}
        values: 0x24
    alert_rule_test:
      - { alertname: PassledgerWebhookStuck, eval_time: 20m, exp_alerts: [] }
      - alertname: PassledgerWebhookStuck
        eval_time: 1h
        exp_alerts:
          - exp_labels: { job: passledger, severity: warning, webhook: library }
            exp_annotations:
              summary: 'The queue of the webhook library has not shrunk for half an hour.'

  - name: a store that goes away
    interval: 5m
    input_series:
      - series: passledger_store_up{job="passledger", instance="a"}
        values: 1x5 0x6
    alert_rule_test:
      - { alertname: PassledgerStoreDown, eval_time: 20m, exp_alerts: [] }
      - alertname: PassledgerStoreDown
        eval_time: 45m
        exp_alerts:
          - exp_labels: { job: passledger, severity: critical, instance: a }
            exp_annotations:
              summary: 'The instance cannot read its store.'

  - name: the first integrity alarm
    interval: 5m
    input_series:
      - series: passledger_events_total{job="passledger", instance="a", type="IntegrityAlarmRaised"}
        values: 0x5 1x30
    alert_rule_test:
      - { alertname: PassledgerIntegrityAlarm, eval_time: 20m, exp_alerts: [] }
      - alertname: PassledgerIntegrityAlarm
        eval_time: 35m
        exp_alerts:
          - exp_labels: { job: passledger, severity: critical }
            exp_annotations:
              summary: 'Damage has been found in the log.'
      - { alertname: PassledgerIntegrityAlarm, eval_time: 2h, exp_alerts: [] }
