import { createHmac } from 'node:crypto';
import { PASSWORD, type World } from './world';

export const STEP = 30_000;

/** RFC 6238 without the product's library, so that the two can disagree. */
export function codeAt(base32: string, instant: string) {
  const bits = [...base32]
    .map((char) => 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'.indexOf(char).toString(2).padStart(5, '0'))
    .join('');
  const key = Buffer.from(bits.match(/.{8}/g)!.map((byte) => parseInt(byte, 2)));
  const counter = Buffer.alloc(8);
  counter.writeBigUInt64BE(BigInt(Math.floor(Date.parse(instant) / STEP)));
  const mac = createHmac('sha1', key).update(counter).digest();
  return String((mac.readUInt32BE(mac[19] & 15) & 0x7fffffff) % 1e6).padStart(6, '0');
}

/** Enrols an app through a session. `proof` is for an account that already has a factor. */
export async function enrol(world: World, key: string, proof: object = {}) {
  const path = '/v1/portal/authenticator';
  const { secret } = await world.must(
    'POST',
    path,
    { currentPassword: PASSWORD, ...proof },
    { key },
  );
  const code = () => codeAt(secret, world.clock.now());
  const confirmed = await world.must('POST', `${path}/confirmation`, { code: code() }, { key });
  return {
    key,
    secret: secret as string,
    recoveryCodes: confirmed.recoveryCodes as string[],
    /** What the app shows now. */
    code,
    /** Waits for a code that has not been used. */
    next: () => (world.clock.advance(STEP), code()),
  };
}

export function signInWith(world: World, accountName: string, code?: string, password = PASSWORD) {
  return world.call('POST', '/v1/portal/sessions', { accountName, password, code }, { key: null });
}
