import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { getPriority, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Passledger, passledger } from '../testing/executable';
import { onLinux } from '../testing/on-linux';

let dataDir: string;
beforeEach(() => {
  dataDir = mkdtempSync(join(tmpdir(), 'passledger-'));
});
afterEach(() => rmSync(dataDir, { recursive: true }));

const withSettings = (env: Record<string, string>) => ({
  env: { PASSLEDGER_DATA_DIR: dataDir, PASSLEDGER_PORT: '0', ...env },
});

onLinux.each([
  [{ UV_THREADPOOL_SIZE: '6' }, 6],
  [{ PASSLEDGER_HASHING_THREADS: '8' }, 8],
])("with %j, lowers the priority of the pool's %i threads, and of no other", async (env, pool) => {
  const service = new Passledger(['serve'], withSettings(env));
  try {
    await service.listening();
    const threads = readdirSync(`/proc/${service.child.pid}/task`).map(Number);
    const ours = getPriority();
    const lowered = threads.map((thread) => getPriority(thread)).filter((each) => each !== ours);

    expect(getPriority(service.child.pid)).toBe(ours);
    expect(lowered).toEqual(ours === 19 ? [] : Array(pool).fill(Math.min(ours + 10, 19)));
  } finally {
    await service.signal('SIGTERM');
  }
});

it('refuses to start with no hashing thread', async () => {
  const launch = withSettings({ PASSLEDGER_HASHING_THREADS: '0' });
  expect(await passledger(['serve'], launch)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('PASSLEDGER_HASHING_THREADS must be a whole number from 1 to'),
  });
});
