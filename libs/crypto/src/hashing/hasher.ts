import { randomBytes, timingSafeEqual } from 'node:crypto';
import {
  type Argon2Hash,
  type Argon2Parameters,
  DEFAULT_COST,
  formatArgon2,
  type HashingCost,
  headOf,
  parseArgon2,
  workOf,
} from './argon2-hash';
import { type Argon2Engine, loadEngine } from './engines';
import { readAdoptedHash } from './foreign/adopt-hash';
import { ForeignVerifier } from './foreign/foreign-verifier';
import type { Share } from './fair-line';
import { HashingQueue } from './queue';
import { defaultConcurrency } from './thread-pool';

/** In code units, beyond any secret that can be set. Normalising takes quadratic time at worst. */
const MAX_SECRET_LENGTH = 8192;

export type { Share };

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

/** Hashes a second at the default cost on a slow machine. Three seconds of them hold a burst of 100. */
const LEAST_RATE = 40;

/** Hashes and verifies secrets off the event loop, behind one bounded queue. */
export class Hasher {
  private readonly cost: HashingCost;
  private readonly argon2: Argon2Engine;
  private readonly foreign: ForeignVerifier;
  private readonly queue: HashingQueue;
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
  }

  /** The name of the Argon2 library in use. */
  get engine(): string {
    return this.argon2.name;
  }

  get waiting(): number {
    return this.queue.waiting;
  }

  /** Argon2id of the NFC form, with a salt of its own. */
  async hash(secret: string, share = OWN_WORK): Promise<string> {
    if (!secret.isWellFormed())
      throw new RangeError('Text with a lone surrogate cannot be hashed.');
    const parameters = this.freshParameters();
    const digest = await this.queue.run(share, () =>
      this.argon2.derive(secret.normalize('NFC'), parameters, DIGEST_BYTES),
    );
    return formatArgon2({ ...parameters, digest });
  }

  /** Takes the text as typed. With no hash, it does the work of a verification and answers false. */
  async verify(hash: string | undefined, typed: string, share = OWN_WORK): Promise<boolean> {
    if (typed.length > MAX_SECRET_LENGTH) return this.verify(undefined, '', share);
    const stored = hash === undefined ? this.decoy : (parseArgon2(hash) ?? hash);
    const matches = await this.queue.run(share, () => this.check(stored, typed));
    // UTF-8 turns a lone surrogate into U+FFFD, which a real password may hold.
    return matches && typed.isWellFormed();
  }

  /** True for every imported hash, and for one of ours at another cost. */
  needsRehash(hash: string): boolean {
    return !hash.startsWith(headOf(this.decoy));
  }

  /** Lets the work in the queue finish, then ends the worker threads. */
  async close(): Promise<void> {
    await this.queue.drained();
    await this.foreign.close();
  }

  /** Against one of our own hashes, or the text of an imported one. */
  private check(hash: Argon2Hash | string, typed: string): Promise<boolean> {
    if (typeof hash === 'string')
      return this.noFasterThanDecoy(this.foreign.verify(readAdoptedHash(hash), typed));
    const verdict = this.matches(hash, typed.normalize('NFC'));
    return workOf(hash) < workOf(this.cost) ? this.noFasterThanDecoy(verdict) : verdict;
  }

  /**
   * A quick answer would tell that the account exists. The decoy runs beside the real check, not
   * after it, so that the two together take no longer than the decoy alone.
   */
  private async noFasterThanDecoy(verdict: Promise<boolean>): Promise<boolean> {
    const [matches] = await Promise.all([verdict, this.matches(this.decoy, '')]);
    return matches;
  }

  private async matches(hash: Argon2Hash, text: string): Promise<boolean> {
    return timingSafeEqual(await this.argon2.derive(text, hash, hash.digest.length), hash.digest);
  }

  private freshParameters(): Argon2Parameters {
    return { ...this.cost, variant: 'argon2id', version: 19, salt: randomBytes(SALT_BYTES) };
  }
}
