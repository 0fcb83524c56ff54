import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { getPriority, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Passledger } from './testing/executable';
import { onLinux } from './testing/on-linux';

onLinux("lowers the priority of the pool's threads, and of no other", async () => {
  const dataDir = mkdtempSync(join(tmpdir(), 'passledger-'));
  const service = new Passledger(['serve'], {
    env: { PASSLEDGER_DATA_DIR: dataDir, PASSLEDGER_PORT: '0', UV_THREADPOOL_SIZE: '6' },
  });
  try {
    await service.listening();
    const threads = readdirSync(`/proc/${service.child.pid}/task`).map(Number);
    const ours = getPriority();
    const lowered = threads.map((thread) => getPriority(thread)).filter((each) => each !== ours);

    expect(getPriority(service.child.pid)).toBe(ours);
    expect(lowered).toEqual(ours === 19 ? [] : Array(6).fill(Math.min(ours + 10, 19)));
  } finally {
    await service.signal('SIGTERM');
    rmSync(dataDir, { recursive: true });
  }
});
