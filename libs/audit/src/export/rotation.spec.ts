import { generateKeyPairSync, type KeyPairKeyObjectResult as Keys } from 'node:crypto';
import { verificationText } from '../report/text';
import { fingerprintOf, signed, vouchFor } from '../signatures';
import { bytesOf, KEYS, TestLog } from '../testing/test-log';
import { verifyExport, verifySinceCheckpoint, verifySinceExport } from './verify';
import { ExportWriter } from './writer';

const [SECOND, THIRD, THIEF] = [1, 2, 3].map(() => generateKeyPairSync('ed25519'));
const pemOf = ({ publicKey }: Keys) => publicKey.export({ type: 'spki', format: 'pem' }) as string;

class RotatedLog extends TestLog {
  signer = KEYS;

  rotate(to: Keys, by = this.signer, installationId: string = this.installationId) {
    this.add('installation', 'LogKeysRotated', vouchFor(pemOf(to), installationId, by.privateKey));
    return this.signWith(to);
  }

  signWith(keys: Keys) {
    this.signer = keys;
    return this;
  }

  override checkpoint() {
    const { installationId, count, digest, signedAt } = super.checkpoint();
    return signed({ installationId, count, digest, signedAt }, this.signer.privateKey);
  }

  bytes(rotated = true) {
    const writer = new ExportWriter(this.installationId, { rotated });
    const events = this.events.map((event) => writer.event(event));
    const closing = writer.closing(this.checkpoint(), this.signer.privateKey);
    return bytesOf([writer.header, ...events, closing]);
  }
}

const faultOf = async (log: RotatedLog, { publicKey }: Keys) =>
  (await verifyExport(log.bytes(), { publicKey })).fault;

describe('a log that was rotated twice', () => {
  const log = new RotatedLog();
  const kept = [KEYS, SECOND, THIRD].map((keys) => {
    if (keys !== KEYS) log.rotate(keys);
    log.recordCheckpoint();
    return { checkpoint: log.checkpoint(), bytes: log.bytes(keys !== KEYS) };
  });

  it.each([
    ['first', KEYS, [SECOND, THIRD]],
    ['second', SECOND, [THIRD]],
    ['third', THIRD, []],
  ])('verifies with its %s key, since whatever was kept', async (_, { publicKey }, later) => {
    const verification = await verifyExport(log.bytes(), { publicKey });
    const fingerprints = later.map((keys) => fingerprintOf(keys.publicKey));
    expect([verification.intact, verification.laterKeys ?? []]).toEqual([true, fingerprints]);
    expect(verificationText(verification).filter((line) => line.startsWith('Replaced'))).toEqual(
      fingerprints.map((each) => `Replaced by   ${each}`),
    );
    for (const { checkpoint, bytes } of kept) {
      expect((await verifySinceCheckpoint(log.bytes(), checkpoint, publicKey)).intact).toBe(true);
      expect((await verifySinceExport(log.bytes(), bytes, publicKey)).intact).toBe(true);
    }
  });

  it('does not verify with a key outside the line', async () => {
    expect(await faultOf(log, THIEF)).toMatchObject({ code: 'wrong-key', line: 2 });
  });

  it('is not held against what a stranger signed', async () => {
    const stranger = bytesOf(new TestLog(THIEF).lines());
    await expect(verifySinceExport(log.bytes(), stranger, KEYS.publicKey)).rejects.toThrow(
      'not signed with this key',
    );
  });

  it('shows a rollback to before the rotation', async () => {
    const { fault } = await verifySinceExport(kept[0].bytes, log.bytes(), KEYS.publicKey);
    expect(fault).toMatchObject({ code: 'contradicts-earlier' });
  });
});

describe('an old signing key', () => {
  const rotated = () => new RotatedLog().rotate(SECOND);

  it.each<[string, (log: RotatedLog) => unknown]>([
    ['closing line', (log) => log.signWith(KEYS)],
    ['checkpoint', (log) => [log.signWith(KEYS).recordCheckpoint(), log.signWith(SECOND)]],
    ['further rotation', (log) => log.rotate(THIEF, KEYS)],
  ])('signs no %s after its rotation', async (_, forge) => {
    const log = rotated();
    forge(log);
    for (const keys of [KEYS, SECOND]) {
      expect(await faultOf(log, keys)).toMatchObject({ code: 'bad-signature', line: 6 });
    }
  });

  it('can write another history, which only a later key or checkpoint refuses', async () => {
    const fork = new RotatedLog().rotate(THIEF);
    expect(await faultOf(fork, KEYS)).toBeNull();
    expect(await faultOf(fork, SECOND)).toMatchObject({ code: 'wrong-key' });
    await expect(
      verifySinceCheckpoint(fork.bytes(), rotated().checkpoint(), KEYS.publicKey),
    ).rejects.toThrow('not signed with this key');
  });
});

it('takes no key that vouches for itself, or that comes as a second first key', async () => {
  expect(await faultOf(new RotatedLog().rotate(THIEF, THIEF), KEYS)).toMatchObject({
    code: 'bad-signature',
    line: 5,
  });
  const log = new RotatedLog().signWith(THIEF);
  log.add('installation', 'InstallationCreated', { publicKey: pemOf(THIEF) });
  expect(await faultOf(log, KEYS)).toMatchObject({ code: 'wrong-key', line: 5 });
});

it('takes no rotation of another installation, or in a version 1 file', async () => {
  const foreign = new RotatedLog().rotate(SECOND, KEYS, 'another');
  expect(await faultOf(foreign, KEYS)).toMatchObject({ code: 'edited', line: 5 });
  const { fault } = await verifyExport(new RotatedLog().rotate(SECOND).bytes(false), KEYS);
  expect(fault).toMatchObject({ code: 'edited', line: 5 });
});
