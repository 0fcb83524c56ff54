# Alert rules for Passledger. docs/dashboards.md explains each, and what to do when it fires.
#
# Every instance reports the same figures about accounts and the log, so the rules take the largest
# in each job and do not add them up. Give each installation a job of its own.
groups:
  - name: passledger
    rules:
      - alert: PassledgerBackupStale
        expr: time() - max by (job) (passledger_last_backup_timestamp_seconds) > 26 * 3600
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: No backup has been recorded for 26 hours.

      # The service signs a checkpoint only when there is something new to sign.
      - alert: PassledgerCheckpointStale
        expr: |
          time() - max by (job) (passledger_last_checkpoint_timestamp_seconds) > 30 * 60
          unless max by (job) (passledger_unsigned_events) == 0
        for: 30m
        labels: { severity: critical }
        annotations:
          summary: New events have gone unsigned for half an hour.

      - alert: PassledgerLdapCertificateExpiring
        expr: passledger_ldap_certificate_expiry_timestamp_seconds - time() < 14 * 86400
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The LDAP certificate expires within 14 days, or has expired.

      # Passwords that last 180 days, evenly spread, expire at 4% a week.
      - alert: PassledgerExpiryWave
        expr: |
          max by (job) (passledger_passwords_expiring{within_days="7"}) > 20
          and
          max by (job) (passledger_passwords_expiring{within_days="7"})
            > 0.1 * max by (job) (sum by (job, instance) (passledger_accounts{standing="open"}))
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: '{{ $value | printf "%.0f" }} passwords expire within a week.'

      - alert: PassledgerStaffWithoutSecondFactor
        expr: max by (job) (passledger_second_factor_accounts{staff="true", enrolled="false"}) > 0
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: 'Staff accounts without a second factor: {{ $value }}.'

      # The week before is scaled to a day. A change of an expired password needs no one's help, and
      # follows the waves of expiries, so it is left out.
      - alert: PassledgerResetsRising
        expr: |
          max by (job) (sum by (job, instance) (increase(passledger_resets_total{kind!="expired"}[1d]))) > 20
          unless
          max by (job) (sum by (job, instance) (increase(passledger_resets_total{kind!="expired"}[1d])))
            <= 3 / 7 * max by (job) (sum by (job, instance) (increase(passledger_resets_total{kind!="expired"}[7d] offset 1d)))
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The last day had over three times as many resets as usual.

      # A busy service may always have some mail waiting, so it is stuck only if none goes out.
      - alert: PassledgerMailStuck
        expr: |
          max by (job) (passledger_mail_waiting) > 0
          unless sum by (job) (increase(passledger_mail_attempts_total{outcome="sent"}[15m])) > 0
        for: 30m
        labels: { severity: critical }
        annotations:
          summary: Mail has been waiting for half an hour, and none has been sent.

      - alert: PassledgerWebhookStuck
        expr: |
          max by (job, webhook) (passledger_webhook_waiting) > 0
          unless sum by (job, webhook) (resets(passledger_webhook_waiting[15m])) > 0
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: The queue of the webhook {{ $labels.webhook }} has not shrunk for half an hour.

      - alert: PassledgerStoreDown
        expr: passledger_store_up == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: The instance cannot read its store.

      - alert: PassledgerIntegrityAlarm
        expr: max by (job) (increase(passledger_events_total{type="IntegrityAlarmRaised"}[1h])) > 0
        labels: { severity: critical }
        annotations:
          summary: Damage has been found in the log.
