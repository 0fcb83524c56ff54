import type { AccessRow } from '../row';

export function rowOf(fields: Partial<AccessRow> = {}): AccessRow {
  return {
    occurredAt: '2026-03-01T09:00:00.000Z',
    accountName: 'u1',
    action: 'verification',
    result: 'ok',
    caller: 'mail',
    callerKind: 'client',
    system: null,
    address: '192.0.2.1',
    ...fields,
  };
}
