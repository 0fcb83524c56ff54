import { EVENT_VERSIONS, type Instant } from '@passledger/domain';
import type { ResetKind, ResetProof, Tables } from '@passledger/projections';
import { Counter, Gauge, type Registry } from 'prom-client';

const PROOFS_OF: Record<ResetKind, ResetProof['type'][]> = {
  assisted: ['photo-id', 'supervisor', 'challenge'],
  'self-service': ['challenge', 'mailed-link'],
  expired: ['expired-password'],
  'second-factor': ['photo-id', 'supervisor', 'challenge', 'operator'],
};

/**
 * Returns a function that refreshes the metrics about the log. A series exists at 0 before its
 * first event, because Prometheus sees no increase in a series that first appears at 1.
 */
export function logMetrics(registry: Registry): (tables: Tables) => void {
  const registers = [registry];
  const events = new Counter({
    name: 'passledger_events_total',
    help: 'Events in the log, by type.',
    labelNames: ['type'],
    registers,
  });
  const resets = new Counter({
    name: 'passledger_resets_total',
    help: 'Resets in the reset log, by kind and proof.',
    labelNames: ['kind', 'proof'],
    registers,
  });
  const [lastBackup, lastCheckpoint] = [timeOfLast('backup'), timeOfLast('checkpoint')];
  const unsigned = new Gauge({
    name: 'passledger_unsigned_events',
    help: 'Events that the last checkpoint does not cover.',
    registers,
  });

  function timeOfLast(what: string): Gauge {
    const help = `When the last ${what} was made, or 0 if the log records none.`;
    return new Gauge({ name: `passledger_last_${what}_timestamp_seconds`, help, registers });
  }

  return (tables) => {
    const byType = tables.all<{ type: string; count: number }>('SELECT * FROM event_totals');
    events.reset();
    for (const type of Object.keys(EVENT_VERSIONS)) events.inc({ type }, 0);
    for (const { type, count } of byType) events.inc({ type }, count);

    const byProof = tables.all<{ kind: string; proof: string; count: number }>(
      'SELECT * FROM reset_totals',
    );
    resets.reset();
    for (const [kind, proofs] of Object.entries(PROOFS_OF)) {
      for (const proof of proofs) resets.inc({ kind, proof }, 0);
    }
    for (const { kind, proof, count } of byProof) resets.inc({ kind, proof }, count);

    const backup = latestSafeguard(tables, 'backup');
    const checkpoint = latestSafeguard(tables, 'checkpoint');
    lastBackup.set(backup ? Date.parse(backup.at) / 1000 : 0);
    lastCheckpoint.set(checkpoint ? Date.parse(checkpoint.at) / 1000 : 0);
    // A checkpoint is itself an event, which it cannot cover.
    const covered = checkpoint ? checkpoint.events + 1 : 0;
    unsigned.set(Math.max(0, byType.reduce((sum, { count }) => sum + count, 0) - covered));
  };
}

/** When the latest backup or checkpoint was made, and how many events it covers. */
function latestSafeguard(
  tables: Tables,
  kind: 'backup' | 'checkpoint',
): { at: Instant; events: number } | undefined {
  const sql = 'SELECT at, events FROM safeguards WHERE kind = ?';
  return tables.all<{ at: Instant; events: number }>(sql, kind)[0];
}
