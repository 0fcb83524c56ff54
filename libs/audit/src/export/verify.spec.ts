import { generateKeyPairSync } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { hashOfEvent } from '@passledger/ledger';
import fc from 'fast-check';
import { bytesOf, KEYS, TestLog } from '../testing/test-log';
import { UnreadableInputError } from '../unreadable-input';
import { MAX_LINE_LENGTH } from './format';
import { verifyExport, verifySinceCheckpoint, verifySinceExport } from './verify';
import { ExportWriter } from './writer';

const { publicKey } = KEYS;
const verify = (lines: readonly string[]) => verifyExport(bytesOf(lines), { publicKey });
const faultOf = async (lines: readonly string[]) => (await verify(lines)).fault;

// Line 1 is the header. ada has lines 5 to 13, bob 15 to 23 and eve 25 to 33, with checkpoints between.
const log = new TestLog().onboard('ada');
const firstCheckpoint = log.recordCheckpoint().data;
log.onboard('bob').recordCheckpoint();
log.onboard('eve');
const lines = log.lines();
const edit = (line: number, change: (fields: any) => unknown) =>
  lines.with(line - 1, `${JSON.stringify(change(JSON.parse(lines[line - 1]!)))}\n`);

/** What a forger without the key can do: redo every hash and link, but no signature. */
function recomputed(events: typeof log.events, { rechain = true } = {}) {
  const writer = new ExportWriter(log.installationId);
  const heads = new Map<string, { revision: number; hash: string }>();
  const forged = events.map((original) => {
    const head = heads.get(original.stream);
    const chained = { revision: (head?.revision ?? -1) + 1, previousHash: head?.hash ?? null };
    const event = { ...original, ...(rechain && chained) };
    event.hash = hashOfEvent(event);
    heads.set(event.stream, event);
    return writer.event(event);
  });
  return [writer.header, ...forged, lines.at(-1)!];
}
const withActorOn = (line: number) =>
  log.events.with(line - 2, { ...log.events[line - 2], actor: { kind: 'client', name: 'x' } });

it('accepts an export as it was written, which is pure ASCII', async () => {
  expect(await verify(lines)).toMatchObject({
    intact: true,
    events: 32,
    checkpoint: log.checkpoint(),
    key: { source: 'given' },
  });
  expect(lines.join('')).toMatch(/^[\n -~]+$/);
});

it('gives the same digest wherever a store placed the events', async () => {
  const moved = Object.assign(new TestLog(), log, {
    events: log.events.map((event, i) => ({ ...event, position: i + 1 })),
  });
  expect((await verify(moved.lines())).checkpoint).toEqual(log.checkpoint());
});

describe('names the first bad line', () => {
  it.each([
    [
      'an edited event',
      edit(16, (event) => ({ ...event, occurredAt: '2026-01-01T00:00:00.000Z' })),
      'edited',
      16,
    ],
    [
      'an edited event with its hash redone',
      edit(16, (event) => ({ ...event, type: 'X', hash: hashOfEvent({ ...event, type: 'X' }) })),
      'out-of-sequence',
      16,
    ],
    [
      'an edited position',
      edit(16, (event) => ({ ...event, position: event.position + 1 })),
      'out-of-sequence',
      16,
    ],
    ['an added field', edit(16, (event) => ({ ...event, approved: true })), 'malformed', 16],
    [
      'a repeated field',
      lines.with(15, lines[15]!.replace('{', '{"type":"Other",')),
      'malformed',
      16,
    ],
    ['a removed event', lines.toSpliced(15, 1), 'out-of-sequence', 16],
    ['an inserted event', lines.toSpliced(15, 0, lines[6]!), 'out-of-sequence', 16],
    [
      'events of two streams swapped',
      lines.with(15, lines[16]!).with(16, lines[15]!),
      'out-of-sequence',
      16,
    ],
    [
      'a removed stream',
      lines.filter((line) => !line.includes('"account-bob"')),
      'out-of-sequence',
      15,
    ],
    ['a removed last event', lines.toSpliced(32, 1), 'truncated', 33],
    ['a file cut between lines', lines.slice(0, 20), 'truncated', 21],
    ['a file cut within a line', [...lines.slice(0, 20), lines[20]!.slice(0, 99)], 'malformed', 21],
    ['a line after the end', [...lines, lines[6]!], 'out-of-sequence', 35],
    [
      'an edited checkpoint',
      edit(34, (end) => ({ ...end, checkpoint: { ...end.checkpoint, signedAt: 'x' } })),
      'bad-signature',
      34,
    ],
    [
      'a line over the limit',
      lines.with(15, `${' '.repeat(MAX_LINE_LENGTH)}${lines[15]}`),
      'malformed',
      16,
    ],
    [
      'deep nesting',
      lines.with(
        15,
        lines[15]!.replace('"data":{', `"data":{"a":${'['.repeat(1e5)}${']'.repeat(1e5)},`),
      ),
      'malformed',
      16,
    ],
  ])('for %s', async (_, tampered, code, line) => {
    const fault = await faultOf(tampered);
    expect(fault).toMatchObject({ code, line, lastLine: line });
    expect(fault?.message).toMatch(new RegExp(`^Line ${line} `));
  });

  it('for a file cut back to a checkpoint that it holds', async () => {
    const end = {
      ...JSON.parse(lines.at(-1)!),
      checkpoint: firstCheckpoint,
      link: JSON.parse(lines[12]!).link,
    };
    expect(await faultOf([...lines.slice(0, 13), JSON.stringify(end)])).toMatchObject({
      code: 'bad-signature',
      line: 14,
    });
  });

  it('counting blank lines as an editor does', async () => {
    const spaced = recomputed(withActorOn(16)).toSpliced(3, 0, '\n\n');
    expect(await faultOf(spaced)).toMatchObject({ line: 16, lastLine: 25 });
  });
});

describe('when a forger has recomputed everything', () => {
  it('narrows the fault to the lines between two recorded checkpoints', async () => {
    expect(await faultOf(recomputed(withActorOn(16)))).toMatchObject({
      code: 'contradicts-checkpoint',
      line: 14,
      lastLine: 23,
    });
    expect(await faultOf(recomputed(withActorOn(30)))).toMatchObject({ line: 24, lastLine: 33 });
  });

  it("uses a stream's own chain where that was left alone", async () => {
    expect(await faultOf(recomputed(withActorOn(18), { rechain: false }))).toMatchObject({
      code: 'broken-stream',
      line: 18,
      lastLine: 19,
    });
    expect(
      await faultOf(recomputed(log.events.toSpliced(16, 1), { rechain: false })),
    ).toMatchObject({ code: 'broken-stream', line: 18, lastLine: 18 });
  });

  it('notices moved positions and an added event', async () => {
    expect(
      await faultOf(recomputed(log.events.map((event) => ({ ...event, position: 1 })))),
    ).toMatchObject({ code: 'edited' });
    expect(await faultOf(recomputed([...log.events, log.events[5]]))).toMatchObject({
      code: 'out-of-sequence',
      line: 34,
    });
  });

  it('refuses their own key, and says when no key was given', async () => {
    const forged = new TestLog(generateKeyPairSync('ed25519')).lines();
    expect(await faultOf(forged)).toMatchObject({ code: 'wrong-key', line: 2 });
    expect(await verifyExport(bytesOf(forged), {})).toMatchObject({
      intact: true,
      key: { source: 'export' },
    });
  });
});

describe('against what the auditor kept', () => {
  const branch = (count: number) =>
    Object.assign(new TestLog(), log, { events: log.events.slice(0, count) });
  const rewritten = branch(16).onboard('mallory').onboard('trent').lines();

  it('proves that the log has only grown', async () => {
    for (const kept of [firstCheckpoint, { checkpoint: firstCheckpoint }, log.checkpoint()]) {
      expect(await verifySinceCheckpoint(bytesOf(lines), kept, publicKey)).toMatchObject({
        intact: true,
        since: { installationId: log.installationId },
      });
    }
    expect(
      await verifySinceExport(bytesOf(lines), bytesOf(branch(20).lines()), publicKey),
    ).toMatchObject({ intact: true, since: { count: 20 } });
  });

  it('catches a rollback, though its export is well signed', async () => {
    const { fault } = await verifySinceCheckpoint(
      bytesOf(branch(20).lines()),
      log.checkpoint(),
      publicKey,
    );
    expect(fault).toMatchObject({ code: 'contradicts-earlier', line: 22 });
  });

  it('catches a rewritten history, and with an export names its line', async () => {
    expect((await verify(rewritten)).intact).toBe(true);
    expect(
      (await verifySinceCheckpoint(bytesOf(rewritten), log.checkpoint(), publicKey)).fault,
    ).toMatchObject({ code: 'contradicts-earlier', line: 2, lastLine: 33 });
    expect(
      (await verifySinceExport(bytesOf(rewritten), bytesOf(lines), publicKey)).fault,
    ).toMatchObject({ code: 'contradicts-earlier', line: 18, lastLine: 18 });
  });

  it('trusts nothing kept that is not itself signed', async () => {
    await expect(
      verifySinceCheckpoint(bytesOf(lines), { ...firstCheckpoint, count: 3 }, publicKey),
    ).rejects.toThrow('not signed with this key');
    await expect(
      verifySinceExport(bytesOf(lines), bytesOf(lines.slice(0, 9)), publicKey),
    ).rejects.toThrow('earlier export does not verify');
  });
});

it.each([
  ['an empty file', '', 'the file is empty'],
  ['CSV', 'name,email\n', 'line 1 is not a whole JSON object'],
  ['other JSON Lines', '{"a":1}\n', "line 1 is not an export's header"],
  ['one endless line', 'x'.repeat(3 * MAX_LINE_LENGTH), 'longer than the limit of 1048576'],
  ['a later version', lines[0]!.replace('"version":1', '"version":3'), 'format version 3'],
  ['an archive', gzipSync(lines.join('')), 'compressed'],
])('says why it cannot read %s', async (_, content, message) => {
  const reading = verifyExport([Buffer.from(content)], { publicKey });
  await expect(reading).rejects.toThrow(UnreadableInputError);
  await expect(reading).rejects.toThrow(message);
});

describe('properties of the reader', () => {
  const ENCODINGS = {
    'UTF-8': (text: string) => Buffer.from(text),
    'UTF-16LE': (text: string) => Buffer.from(text, 'utf16le'),
    'UTF-16BE': (text: string) => Buffer.from(text, 'utf16le').swap16(),
  };
  const saved = fc.record({
    encoding: fc.constantFrom(...(Object.keys(ENCODINGS) as (keyof typeof ENCODINGS)[])),
    mark: fc.constantFrom('', '\ufeff'),
    ending: fc.constantFrom('\n', '\r\n', '\r'),
    last: fc.boolean(),
    unescaped: fc.boolean(),
    chunk: fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 10, max: 9999 })),
    removed: fc.option(fc.integer({ min: 2, max: 32 }), { freq: 2 }),
  });

  it('gives the same answer however the file was saved and arrives', () =>
    fc.assert(
      fc.asyncProperty(
        saved,
        async ({ encoding, mark, ending, last, unescaped, chunk, removed }) => {
          const original = removed ? lines.toSpliced(removed - 1, 1) : lines;
          const text = original
            .map((line) => (unescaped ? JSON.stringify(JSON.parse(line)) : line.trim()))
            .join(ending);
          const bytes = ENCODINGS[encoding](mark + text + (last ? ending : ''));
          const chunks = Array.from({ length: Math.ceil(bytes.length / chunk) }, (_, i) =>
            bytes.subarray(i * chunk, (i + 1) * chunk),
          );
          const verification = await verifyExport(chunks, { publicKey });
          expect(verification).toEqual(await verify(original));
          expect(verification.fault?.line ?? null).toBe(removed);
        },
      ),
      { seed: 5, numRuns: 40 },
    ));

  it('notices any changed character, on its own line', () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 2, max: lines.length }),
        fc.nat(),
        fc.constantFrom(...'07gZ"{},:'),
        async (line, place, character) => {
          const text = lines[line - 1]!;
          const at = place % (text.length - 1);
          fc.pre(text[at] !== character);
          const changed = lines.with(line - 1, text.slice(0, at) + character + text.slice(at + 1));
          expect((await faultOf(changed))?.line).toBe(line);
        },
      ),
      { seed: 5, numRuns: 200 },
    ));

  it('never accepts other bytes, nor fails on them in any other way', () =>
    fc.assert(
      fc.asyncProperty(
        fc.nat(4),
        fc.oneof(
          fc.uint8Array({ minLength: 1 }),
          fc.json().map((json) => Buffer.from(json)),
        ),
        async (kept, rest) => {
          const outcome = await verifyExport([...bytesOf(lines.slice(0, kept)), rest], {
            publicKey,
          }).catch((error: unknown) => error);
          if (!(outcome instanceof UnreadableInputError))
            expect(outcome).toMatchObject({ intact: false });
        },
      ),
      { seed: 5, numRuns: 200 },
    ));
});
