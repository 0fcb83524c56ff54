import type { KeyObject } from 'node:crypto';
import { fingerprintOf, isSignedBy, parsePublicKey } from '../signatures';
import { ROTATED_VERSION, type Header } from './format';
import { isHandover } from './parse';
import { faultAt, type Fault } from './verification';

/** The signing keys that an export names, each vouched for by the one before it. */
export class SigningKeys {
  readonly keys: KeyObject[] = [];
  private firstLine = 1;

  constructor(readonly given?: KeyObject) {}

  /** Only the latest key signs: whatever an earlier one signs after its handover is refused. */
  accepts(signed: { signature: string }): boolean {
    const key = this.keys.at(-1) ?? this.given;
    return !!key && isSignedBy(signed, key);
  }

  includes(key: KeyObject): boolean {
    return this.keys.some((each) => each.equals(key));
  }

  begin(pem: string, line: number): Fault | undefined {
    const [key, first] = [keyIn(pem), this.keys[0]];
    if (!key) return faultAt('malformed', line, NO_KEY);
    if (first) {
      const problem = `names the key ${fingerprintOf(key)}, but the log began with another`;
      return first.equals(key) ? undefined : faultAt('wrong-key', line, problem);
    }
    this.keys.push(key);
    this.firstLine = line;
    return undefined;
  }

  handOver(handover: unknown, header: Header, line: number): Fault | undefined {
    if (!isHandover(handover) || this.keys.length === 0 || !this.accepts(handover)) {
      return faultAt('bad-signature', line, 'names a key that the one before it did not vouch for');
    }
    if (header.version !== ROTATED_VERSION || handover.installationId !== header.installationId) {
      return faultAt('edited', line, 'holds a change of keys that does not fit the header');
    }
    const key = keyIn(handover.publicKey);
    if (!key) return faultAt('malformed', line, NO_KEY);
    this.keys.push(key);
    return undefined;
  }

  /** Checks the auditor's key. It may be a later one, so only the file's end can rule it out. */
  judgeGiven(): Fault | undefined {
    const [first] = this.keys;
    if (!first || !this.given || this.includes(this.given)) return undefined;
    const problem = `names the key ${fingerprintOf(first)}, which is not the one given and does not lead to it: the key is another installation's or newer than the file, or the file is a forgery`;
    return faultAt('wrong-key', this.firstLine, problem);
  }
}

const NO_KEY = 'holds no valid public key';

export function keyIn(pem: string): KeyObject | undefined {
  try {
    return parsePublicKey(pem);
  } catch {
    return undefined;
  }
}
