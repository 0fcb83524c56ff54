import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { eventually } from '../../libs/storage/src/testing/stores';
import { World } from '../testing/world';

/** Another instance of the same installation, with an empty data folder. Not started. */
export function siblingOf(first: World, env: Record<string, string> = {}) {
  const { storeUrl, masterKeyFile } = first.settings;
  const shared = { PASSLEDGER_STORE_URL: storeUrl!, PASSLEDGER_MASTER_KEY_FILE: masterKeyFile };
  const sibling = new World({ ...first.env, ...shared, ...env }, first.clock);
  sibling.adminKey = first.adminKey;
  return sibling;
}

/** For a world that never started. */
export function discard(world: World) {
  rmSync(world.dataDir, { recursive: true });
}

/** What all the instances have sent, each from its own folder. */
export async function mailsOf(worlds: World[], to: string) {
  await Promise.all(worlds.map((world) => world.background.mail.wake()));
  const files = worlds
    .map(({ dataDir }) => join(dataDir, 'mail'))
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder).map((file) => join(folder, file)))
    .filter((file) => file.endsWith('.eml'));
  const mails = await Promise.all(files.map((file) => simpleParser(readFileSync(file))));
  return mails.filter((mail) => [mail.to].flat()[0]!.text === to);
}

/** Posts until the answer is final, as a client with an idempotency key should. */
export function insist(world: World, path: string, body: object, key: string, patienceMs?: number) {
  return eventually(async () => {
    const reply = await world.call('POST', path, body, { headers: { 'idempotency-key': key } });
    if (reply.headers.has('retry-after')) throw new Error(`${path}: ${reply.body.code}`);
    return reply;
  }, patienceMs);
}

export const PROOF = { proof: { type: 'photo-id', reference: 'Student card sighted' } };

export async function countOf(world: World, accountName: string, type: string) {
  return (await world.events(accountName)).filter((event) => event.type === type).length;
}
