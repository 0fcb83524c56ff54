import { accessSync, constants, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';

const IN_MEMORY = '/dev/shm';

function hasRoom(folder: string) {
  try {
    accessSync(folder, constants.W_OK);
    const { bavail, bsize } = statfsSync(folder);
    // A container gets 64 MB unless it asks for more.
    return bavail * bsize >= 2 ** 30;
  } catch {
    return false;
  }
}

/** Where the system has one, a folder in memory: the service waits for an fsync at every write. */
export const FAST_TMPDIR = hasRoom(IN_MEMORY) ? IN_MEMORY : tmpdir();
