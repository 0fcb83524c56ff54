export interface HashingCost {
  memoryKiB: number;
  passes: number;
  lanes: number;
}

export const DEFAULT_COST: HashingCost = { memoryKiB: 19_456, passes: 2, lanes: 1 };

export interface Argon2Parameters extends HashingCost {
  variant: 'argon2d' | 'argon2i' | 'argon2id';
  version: 16 | 19;
  salt: Buffer;
}

export interface Argon2Hash extends Argon2Parameters {
  digest: Buffer;
}

const PHC =
  /^\$(argon2(?:id|i|d))(?:\$v=(16|19))?\$([^$]+)\$([A-Za-z0-9+/]+)=*\$([A-Za-z0-9+/]+)=*$/;

/** The memory blocks that one hash fills, to which its time is close to proportional. */
export function workOf(cost: HashingCost): number {
  return cost.memoryKiB * cost.passes;
}

/** What `formatArgon2` writes before the salt. */
export function headOf({ variant, version, memoryKiB, passes, lanes }: Argon2Parameters): string {
  return `$${variant}$v=${version}$m=${memoryKiB},t=${passes},p=${lanes}$`;
}

export function formatArgon2(hash: Argon2Hash): string {
  return `${headOf(hash)}${unpadded(hash.salt)}$${unpadded(hash.digest)}`;
}

/** Reads the PHC string format. Libraries disagree on the order of m, t and p, so any will do. */
export function parseArgon2(text: string): Argon2Hash | undefined {
  const [, variant, version, parameters = '', salt = '', digest = ''] = PHC.exec(text) ?? [];
  const sorted = parameters.split(',').sort().join();
  const [, memoryKiB, lanes, passes] = /^m=(\d+),p=(\d+),t=(\d+)$/.exec(sorted) ?? [];
  const hash: Argon2Hash = {
    variant: variant as Argon2Hash['variant'],
    // The first release of Argon2 wrote no version.
    version: version === '19' ? 19 : 16,
    memoryKiB: Number(memoryKiB),
    passes: Number(passes),
    lanes: Number(lanes),
    salt: Buffer.from(salt, 'base64'),
    digest: Buffer.from(digest, 'base64'),
  };
  const costIsValid = hash.passes >= 1 && hash.lanes >= 1 && hash.memoryKiB >= 8 * hash.lanes;
  return costIsValid && hash.salt.length >= 8 && hash.digest.length >= 12 ? hash : undefined;
}

function unpadded(bytes: Buffer): string {
  return bytes.toString('base64').replaceAll('=', '');
}
