import { createHash, sign, type JsonWebKey } from 'node:crypto';
import type { Visitor } from '../testing/browserless';

export interface Passkey {
  id: string;
  origin: string;
  privateKey: JsonWebKey;
}

const sha256 = (data: string | Buffer) => createHash('sha256').update(data).digest();
const USER_PRESENT = 1;

/** Finishes a sign-in as a browser and its key would, with no need for either. */
export async function presentPasskey(
  visitor: Visitor,
  { id, origin, privateKey }: Passkey,
  counter: number,
) {
  await visitor.get('/sign-in/second-factor');
  const { challenge } = JSON.parse((await visitor.post('/sign-in/challenge')).html).options;
  const client = Buffer.from(JSON.stringify({ type: 'webauthn.get', challenge, origin }));
  const data = Buffer.alloc(37);
  sha256(new URL(origin).hostname).copy(data);
  data.writeUInt8(USER_PRESENT, 32);
  data.writeUInt32BE(counter, 33);
  const signed = Buffer.concat([data, sha256(client)]);
  const response = {
    clientDataJSON: client.toString('base64url'),
    authenticatorData: data.toString('base64url'),
    signature: sign('sha256', signed, { key: privateKey, format: 'jwk' }).toString('base64url'),
  };
  const credential = JSON.stringify({ id, rawId: id, type: 'public-key', response });
  return visitor.post('/sign-in/second-factor', { credential });
}
