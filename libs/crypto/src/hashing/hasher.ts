import { randomBytes, timingSafeEqual } from 'node:crypto';
import { normalForm } from '@passledger/domain';
import {
  DEFAULT_COST,
  formatArgon2,
  headOf,
  parseArgon2,
  workOf,
  type Argon2Hash,
  type Argon2Parameters,
  type HashingCost,
} from './argon2-hash';
import { loadEngine, type Argon2Engine } from './engines';
import type { Share } from './fair-queue';
import { readAdoptedHash } from './foreign/adopt-hash';
import { needsWorker } from './foreign/crypt-workers';
import { ForeignVerifier } from './foreign/foreign-verifier';
import { HashingQueue } from './queue';
import { defaultConcurrency, hashingThreads } from './thread-pool';

/** In UTF-16 code units, and above any real secret. Normalising can take quadratic time. */
const MAX_SECRET_LENGTH = 8192;

export interface HasherOptions {
  cost: HashingCost;
  /** `auto` takes the fast engine where it loads; `argon2` is the reference engine. */
  engine?: 'auto' | 'argon2';
  /** How many hashes are under way at once. By default, enough to keep every core busy. */
  concurrency?: number;
  /** How much work may wait before `HashingBusyError` is thrown. */
  queueSeconds?: number;
}

const OWN_WORK: Share = { source: 'service', keyed: true };

const SALT_BYTES = 16;
const DIGEST_BYTES = 32;

/** Hashes per second on a slow machine. At this rate a queue of three seconds holds 100 sign-ins. */
const LEAST_RATE = 40;

/** Hashes and verifies secrets off the event loop, behind bounded queues. */
export class Hasher {
  private readonly cost: HashingCost;
  private readonly argon2: Argon2Engine;
  private readonly foreign: ForeignVerifier;
  private readonly queue: HashingQueue;
  /** For imported hashes that need a worker, so that they take no place from the others. */
  private readonly slowQueue: HashingQueue;
  /** Costs as much to check as a real hash, and matches nothing. */
  private readonly decoy: Argon2Hash;

  constructor({ cost, engine = 'auto', concurrency, queueSeconds = 3 }: HasherOptions) {
    this.cost = cost;
    this.argon2 = loadEngine(engine);
    this.foreign = new ForeignVerifier((hash, text) => this.matches(hash, text));
    this.decoy = { ...this.freshParameters(), digest: randomBytes(DIGEST_BYTES) };
    this.queue = new HashingQueue({
      concurrency: concurrency ?? defaultConcurrency(),
      seconds: queueSeconds,
      leastRate: LEAST_RATE * Math.min(1, workOf(DEFAULT_COST) / workOf(cost)),
    });
    this.slowQueue = new HashingQueue({
      concurrency: hashingThreads(),
      seconds: queueSeconds,
      leastRate: LEAST_RATE,
    });
  }

  /** The name of the Argon2 library in use. */
  get engine(): string {
    return this.argon2.name;
  }

  get waiting(): number {
    return this.queue.waiting + this.slowQueue.waiting;
  }

  /** Whether a secret is being hashed at this moment. */
  get isBusy(): boolean {
    return this.queue.isBusy || this.slowQueue.isBusy;
  }

  /** Argon2id of the NFC form, with a salt of its own. */
  async hash(secret: string, share = OWN_WORK): Promise<string> {
    if (!secret.isWellFormed())
      throw new RangeError('Text with a lone surrogate cannot be hashed.');
    const parameters = this.freshParameters();
    const digest = await this.queue.run(share, () =>
      this.argon2.derive(normalForm(secret, 'NFC'), parameters, DIGEST_BYTES),
    );
    return formatArgon2({ ...parameters, digest });
  }

  /** Takes the text as typed. With no hash, it does the work of a verification and answers false. */
  async verify(hash: string | undefined, typed: string, share = OWN_WORK): Promise<boolean> {
    if (typed.length > MAX_SECRET_LENGTH) return this.verify(undefined, '', share);
    const matches = await this.check(hash, typed, share);
    // UTF-8 turns a lone surrogate into U+FFFD, which a real password may hold.
    return matches && typed.isWellFormed();
  }

  /** True for every imported hash, and for one of ours at another cost. */
  needsRehash(hash: string): boolean {
    return !hash.startsWith(headOf(this.decoy));
  }

  /** Lets the work in the queue finish, then ends the worker threads. */
  async close(): Promise<void> {
    await Promise.all([this.queue.drained(), this.slowQueue.drained()]);
    await this.foreign.close();
  }

  private check(hash: string | undefined, typed: string, share: Share): Promise<boolean> {
    if (hash === undefined) return this.checkOwn(this.decoy, typed, share);
    const own = parseArgon2(hash);
    return own ? this.checkOwn(own, typed, share) : this.checkImported(hash, typed, share);
  }

  private checkOwn(hash: Argon2Hash, typed: string, share: Share): Promise<boolean> {
    return this.queue.run(share, () => {
      const verdict = this.matches(hash, normalForm(typed, 'NFC'));
      return workOf(hash) < workOf(this.cost) ? noSoonerThan(verdict, this.hashDecoy()) : verdict;
    });
  }

  private checkImported(hash: string, typed: string, share: Share): Promise<boolean> {
    const foreign = readAdoptedHash(hash);
    const verify = (): Promise<boolean> => this.foreign.verify(foreign, typed);
    const decoy = (): Promise<boolean> => this.hashDecoy();
    return needsWorker(foreign)
      ? noSoonerThan(this.slowQueue.run(share, verify), this.queue.run(share, decoy))
      : this.queue.run(share, () => noSoonerThan(verify(), decoy()));
  }

  private hashDecoy(): Promise<boolean> {
    return this.matches(this.decoy, '');
  }

  private async matches(hash: Argon2Hash, text: string): Promise<boolean> {
    return timingSafeEqual(await this.argon2.derive(text, hash, hash.digest.length), hash.digest);
  }

  private freshParameters(): Argon2Parameters {
    return { ...this.cost, variant: 'argon2id', version: 19, salt: randomBytes(SALT_BYTES) };
  }
}

/**
 * A quick answer would tell that the account exists. The decoy runs beside the real check, not
 * after it, so that where a thread is free the two take no longer than the decoy alone.
 */
async function noSoonerThan(verdict: Promise<boolean>, decoy: Promise<unknown>): Promise<boolean> {
  const [matches] = await Promise.all([verdict, decoy]);
  return matches;
}
