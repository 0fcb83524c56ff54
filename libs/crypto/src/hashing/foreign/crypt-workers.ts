import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { hashingPriority, hashingThreads } from '../thread-pool';
import type { ForeignHash } from './formats';
import { phpass } from './phpass';
import { shaCrypt } from './sha-crypt';

type SlowHash = Exclude<ForeignHash, { scheme: 'Argon2' | 'SHA or MD5' }>;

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

/** Threads for checks that can take a second. In Node's pool they would hold up every other hash. */
export class CryptWorkers {
  private readonly idle: Worker[] = [];
  /** The hashing queue bounds their number. */
  private readonly waiting: (() => void)[] = [];

  constructor(private places = hashingThreads()) {}

  async matches(text: string, hash: SlowHash): Promise<boolean> {
    if (this.places > 0) this.places -= 1;
    else await new Promise<void>((start) => this.waiting.push(start));
    try {
      return await this.ask(this.idle.pop() ?? startWorker(), [text, hash]);
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.places += 1;
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.idle.splice(0).map((worker) => worker.terminate()));
  }

  private async ask(worker: Worker, question: [string, SlowHash]): Promise<boolean> {
    worker.ref();
    worker.postMessage(question);
    // A worker that fails rejects this and ends, so it never returns to the idle ones.
    const [matches] = (await once(worker, 'message')) as [boolean];
    worker.unref();
    this.idle.push(worker);
    return matches;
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
