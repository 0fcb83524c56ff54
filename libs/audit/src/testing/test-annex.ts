import type { Checkpoint } from '@passledger/domain';
import type { AnnexEntry, AnnexRow } from '../annex/format';
import { AnnexWriter } from '../annex/writer';
import { KEYS } from './test-log';

export const ROW: AnnexRow = {
  occurredAt: '2026-01-05T08:00:00.000Z',
  accountName: 'ada',
  action: 'read',
  result: 'ok',
  caller: 'desk',
  callerKind: 'person',
  address: '192.0.2.7',
  request: 'GetAccountDetails',
};

export const pemOf = ({ publicKey }: typeof KEYS) =>
  publicKey.export({ type: 'spki', format: 'pem' }) as string;

/** A well signed annex that holds whatever it is told to. */
export function annexLines(checkpoint: Checkpoint, entries: AnnexEntry[], keys = KEYS) {
  const about = { checkpoint, publicKey: pemOf(keys), madeAt: checkpoint.signedAt };
  const writer = new AnnexWriter({ ...about, from: null, to: null });
  const lines = [writer.header, ...entries.map((entry) => writer.entry(entry))];
  return [...lines, writer.closing('2026-01-01T00:00:00.000Z', keys.privateKey)];
}
