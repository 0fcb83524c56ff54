import { Readable } from 'node:stream';
import { checkExport } from '@passledger/audit';
import type { World } from './world';

/** What the compliance replay makes of everything that the service has recorded. */
export async function replayOf({ url, adminKey }: World) {
  const headers = { authorization: `Bearer ${adminKey}` };
  const { body } = await fetch(`${url}/v1/audit/export`, { headers });
  return checkExport(Readable.fromWeb(body as any));
}

export async function breachesIn(world: World) {
  return (await replayOf(world)).clauses.filter(({ status }) => status === 'breached');
}
