import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ledger } from '@passledger/ledger';
import { migrateInstallation } from '@passledger/server';
import { addCommands } from '../../apps/cli/src/program';
import { useServer, withPrefix } from '../../libs/storage/src/testing/stores';
import { siblingOf } from '../eventstoredb/instances';
import { runCommand } from '../testing/run-command';
import { World } from '../testing/world';

describe('the audit trail of an installation that moved to EventStoreDB', () => {
  const server = useServer();
  let a: World;
  let b: World;
  const file = (name: string) => join(a.dataDir, name);
  const audit = (world: World, ...args: string[]) =>
    runCommand(world, addCommands, ['audit', ...args]);

  beforeAll(async () => {
    a = await World.start({ PASSLEDGER_STORE_URL: '' });
    await a.onboard('ada');
    await a.settle();
    writeFileSync(file('key.pem'), (await audit(a, 'public-key')).stdout);
    await audit(a, 'export', '--out', file('sqlite.jsonl'));
    await a.stop();
    a.env.PASSLEDGER_STORE_URL = withPrefix(server());
    await migrateInstallation(a.dataDir, a.env.PASSLEDGER_STORE_URL, () => undefined);
    await a.start();
    await a.onboard('bob');
    await a.settle();
    await (b = siblingOf(a)).start();
  });
  afterAll(() => Promise.all([a.destroy(), b.destroy()]));

  it('has only grown since an export from SQLite, and passes the check', async () => {
    await audit(b, 'export', '--out', file('esdb.jsonl'));
    const given = [file('esdb.jsonl'), '--public-key', file('key.pem')];
    expect(await audit(b, 'verify', ...given, '--since', file('sqlite.jsonl'))).toMatchObject({
      status: 0,
    });
    expect(await audit(b, 'check', ...given)).toMatchObject({ status: 0 });
  });

  it('is signed by one instance at a time', async () => {
    await a.register('eve');
    const count = (await a.events()).length;
    await Promise.all([a, b].map((world) => world.background.checkpoints.wake()));
    expect((await a.events()).slice(count)).toMatchObject([
      { type: 'CheckpointSigned', data: { count } },
    ]);
  });

  it('is not signed once it holds a copy of a genuine event', async () => {
    const last = (await a.events('ada')).at(-1);
    await a.service.app
      .get(Ledger)
      .rawLog.append([{ ...last, id: crypto.randomUUID(), revision: last.revision + 1 }]);
    const line = 2 + (await a.events()).findLastIndex(({ stream }) => stream === 'account-ada');

    const { status, stdout } = await audit(b, 'export', '--out', file('forged.jsonl'));
    expect({ status, stdout }).toEqual({
      status: 1,
      stdout: expect.stringContaining(`Line ${line} was forged`),
    });
    expect(await b.verify('bob')).toBe('ok');
  });
});
