import type * as Reference from 'argon2';
import type { Argon2Parameters } from './argon2-hash';
import { type Load, loadNativeModule } from './native-module';

/** One implementation of Argon2. It works on Node's thread pool. */
export interface Argon2Engine {
  readonly name: string;
  derive(secret: string, parameters: Argon2Parameters, bytes: number): Promise<Buffer>;
}

/** Its own types use const enums, which isolated modules cannot name. */
interface FastLibrary {
  hashRaw(secret: string, options: Record<string, number | Buffer | undefined>): Promise<Buffer>;
}

/** The type numbers of RFC 9106, which both libraries use. */
const VARIANTS = { argon2d: 0, argon2i: 1, argon2id: 2 } as const;

export function loadEngine(choice: 'auto' | 'argon2', load?: Load): Argon2Engine {
  if (choice === 'argon2') return referenceEngine(load);
  try {
    return fastEngine(load);
  } catch {
    // It comes only as prebuilt binaries, and there is none for some platforms.
    return referenceEngine(load);
  }
}

function fastEngine(load?: Load): Argon2Engine {
  const name = '@node-rs/argon2';
  const library = loadNativeModule(name, load) as FastLibrary;
  return {
    name,
    derive: (secret, { variant, version, memoryKiB, passes, lanes, salt }, bytes) =>
      library.hashRaw(secret, {
        algorithm: VARIANTS[variant],
        version: version === 19 ? 1 : 0,
        memoryCost: memoryKiB,
        timeCost: passes,
        // Leave the default of 1 unset: given any number, it reads the cgroup's files for each
        // hash.
        parallelism: lanes === 1 ? undefined : lanes,
        salt,
        outputLen: bytes,
      }),
  };
}

function referenceEngine(load?: Load): Argon2Engine {
  const name = 'argon2';
  const library = loadNativeModule(name, load) as typeof Reference;
  return {
    name,
    derive: (secret, { variant, version, memoryKiB, passes, lanes, salt }, bytes) =>
      library.hash(secret, {
        raw: true,
        type: VARIANTS[variant],
        version,
        memoryCost: memoryKiB,
        timeCost: passes,
        parallelism: lanes,
        salt,
        hashLength: bytes,
      }),
  };
}
