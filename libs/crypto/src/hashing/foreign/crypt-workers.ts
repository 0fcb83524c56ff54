import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { hashingPriority } from '../thread-pool';
import type { ForeignHash } from './formats';
import { phpass } from './phpass';
import { shaCrypt } from './sha-crypt';

type SlowHash = Exclude<ForeignHash, { scheme: 'Argon2' | 'SHA or MD5' }>;

export function needsWorker({ scheme }: ForeignHash): boolean {
  return scheme !== 'Argon2' && scheme !== 'SHA or MD5';
}

/**
 * Source and not a file, because a worker cannot load TypeScript when the project is not built.
 * apache-md5 takes each character for one byte, so it is given the bytes of UTF-8.
 */
const WORKER_SOURCE = `
  const { hash, pbkdf2Sync, timingSafeEqual } = require('node:crypto');
  const { parentPort, workerData } = require('node:worker_threads');
  const apacheMd5 = require(workerData.apacheMd5);
  try {
    // Elsewhere it would lower the whole process.
    if (process.platform === 'linux') require('node:os').setPriority(workerData.priority);
  } catch {}
  const digests = {
    'SHA-crypt': ${shaCrypt.toString()},
    phpass: ${phpass.toString()},
    'MD5-crypt': (_, text, { setting }) =>
      apacheMd5(Buffer.from(text).toString('latin1'), setting).slice(setting.length),
    PBKDF2: (_, text, { salt, iterations, digest, sha }) =>
      pbkdf2Sync(text, salt, iterations, digest.length, sha),
  };
  const matches = (text, stored) =>
    stored.scheme === 'bcrypt'
      ? require(workerData.bcrypt).verifySync(text, stored.text)
      : timingSafeEqual(
          Buffer.from(digests[stored.scheme](hash, text, stored)),
          Buffer.from(stored.digest),
        );
  parentPort.on('message', ([text, stored]) => parentPort.postMessage(matches(text, stored)));
`;

/**
 * Threads for checks that can take a second, and in Node's pool would hold up every other hash. A
 * hashing queue bounds their number.
 */
export class CryptWorkers {
  private readonly idle: Worker[] = [];

  async matches(text: string, hash: SlowHash): Promise<boolean> {
    const worker = this.idle.pop() ?? startWorker();
    worker.ref();
    worker.postMessage([text, hash]);
    // A worker that fails rejects this and ends, so it never returns to the idle ones.
    const [matches] = (await once(worker, 'message')) as [boolean];
    worker.unref();
    this.idle.push(worker);
    return matches;
  }

  async close(): Promise<void> {
    await Promise.all(this.idle.splice(0).map((worker) => worker.terminate()));
  }
}

function startWorker(): Worker {
  const workerData = {
    apacheMd5: require.resolve('apache-md5'),
    bcrypt: require.resolve('@node-rs/bcrypt'),
    priority: hashingPriority(),
  };
  return new Worker(WORKER_SOURCE, { eval: true, workerData });
}
