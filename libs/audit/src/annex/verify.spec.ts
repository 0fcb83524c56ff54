import { generateKeyPairSync } from 'node:crypto';
import { verifyExport } from '../export/verify';
import { ExportWriter } from '../export/writer';
import { signed, vouchFor } from '../signatures';
import { annexLines, pemOf, ROW } from '../testing/test-annex';
import { bytesOf, digestOf, KEYS, TestLog } from '../testing/test-log';
import type { AnnexEntry } from './format';
import { annexText } from './text';
import { readAnnex, verifyAnnex } from './verify';

const log = new TestLog().onboard('ada');
const ENTRIES: AnnexEntry[] = [
  { note: { id: 'n1', stream: 'account-ada', text: 'Passport 护照\n"seen"' } },
  { absentNote: { id: 'n2', stream: 'account-bob', cause: 'erased' } },
  { absentNote: { id: 'n3', stream: 'account-ada', cause: 'lost' } },
  { erasure: { accountName: 'bob', erasedAt: log.now } },
  { access: ROW },
  { access: { ...ROW, action: 'loss', result: 'flood', lost: 7 } },
  { access: { ...ROW, action: 'loss', result: 'altered' } },
];
const lines = annexLines(log.checkpoint(), ENTRIES);
const verified = (exported = log.lines()) =>
  verifyExport(bytesOf(exported), { publicKey: KEYS.publicKey });
const faultOf = async (annex: string[], exported?: string[]) =>
  (await verifyAnnex(bytesOf(annex), await verified(exported))).fault;

it('gives every entry, and says what the annex cannot hold', async () => {
  const read: AnnexEntry[] = [];
  const annex = await verifyAnnex(bytesOf(lines), await verified(), (entry) => read.push(entry));
  expect(read).toEqual(ENTRIES);
  expect(annexText(annex).slice(1)).toEqual([
    'It holds 1 note and 1 row of the access record, up to 2026-01-05 09:00 UTC.',
    'It cannot hold:',
    '  Rows from before 2026-01-01 00:00 UTC, where the access record begins.',
    '  7 rows lost in a flood or an outage.',
    '  1 page of rows, altered or removed in the store.',
    '  Rows about 1 erased account.',
    '  1 erased note.',
    '  1 note that the vault has lost.',
  ]);
});

it('reads a file that has passed through Windows', async () => {
  const bytes = Buffer.from(`\ufeff${lines.join('').replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(await verifyAnnex([bytes], await verified())).toMatchObject({ intact: true });
});

it.each(lines.map((_, index) => index).slice(1))(
  'catches a change of line index %i',
  async (at) => {
    const line = lines[at]!;
    expect(await faultOf(lines.toSpliced(at, 1))).toMatchObject({ lastLine: at + 1 });
    expect(await faultOf(lines.toSpliced(at, 0, line))).toMatchObject({ line: at + 2 });
    const edited = line.replace(/:"/, ':"x');
    expect(await faultOf(lines.with(at, edited))).toMatchObject({ line: at + 1 });
    if (at === 1) return;
    const swapped = lines.toSpliced(at - 1, 2, line, lines[at - 1]!);
    expect(await faultOf(swapped)).toMatchObject({ lastLine: at });
  },
);

it.each([
  ['a changed period', 0, '"from":null', '"from":"2026"', 'edited'],
  ['a repeated field', 1, '"id":', '"id":"x","id":', 'malformed'],
  ['a field beside the entry', 1, '{"note"', '{"more":1,"note"', 'malformed'],
  ['a field added to a row', 5, '"caller"', '"more":1,"caller"', 'edited'],
  ['a number out of range', 5, '"caller"', '"more":1e999,"caller"', 'edited'],
  ['a changed reach', 8, '2026-01-01', '2025-01-01', 'bad-signature'],
])('catches %s', async (_, at, old, replacement, code) => {
  const altered = lines.with(at, lines[at]!.replace(old, replacement));
  expect(await faultOf(altered)).toMatchObject({ code, line: at + 1 });
});

it('catches a forger who recomputes every link', async () => {
  const shorter = annexLines(log.checkpoint(), ENTRIES.slice(1));
  expect(await faultOf(shorter.with(-1, lines.at(-1)!))).toMatchObject({ code: 'edited', line: 1 });
  const forged = annexLines(log.checkpoint(), ENTRIES, generateKeyPairSync('ed25519'));
  expect(await faultOf(forged)).toMatchObject({ code: 'wrong-key' });
});

it('refuses the annex of another export, or of one that does not verify', async () => {
  const other = new TestLog().onboard('ada');
  expect(await faultOf(lines, other.lines())).toMatchObject({ code: 'other-export' });
  expect(await faultOf(lines, log.lines().slice(0, -1))).toMatchObject({ code: 'other-export' });
  await expect(readAnnex(bytesOf(lines), await verified(other.lines()), () => {})).rejects.toThrow(
    'belongs to another export',
  );
});

it('takes only the new key after a rotation, whichever key the auditor has', async () => {
  const [rotated, next] = [new TestLog(), generateKeyPairSync('ed25519')];
  const { installationId, events, now } = rotated;
  const handover = vouchFor(pemOf(next), installationId, KEYS.privateKey);
  rotated.add('installation', 'LogKeysRotated', handover);
  const fields = { installationId, count: events.length, digest: digestOf(events), signedAt: now };
  const checkpoint = signed(fields, next.privateKey);
  const writer = new ExportWriter(installationId, { rotated: true });
  const exported = [writer.header, ...events.map((event) => writer.event(event))];
  exported.push(writer.closing(checkpoint, next.privateKey));

  for (const publicKey of [KEYS.publicKey, next.publicKey, undefined]) {
    const ofExport = await verifyExport(bytesOf(exported), { publicKey });
    const by = (keys: typeof KEYS) =>
      verifyAnnex(bytesOf(annexLines(checkpoint, ENTRIES, keys)), ofExport);
    expect(await by(next)).toMatchObject({ intact: true });
    expect(await by(KEYS)).toMatchObject({ fault: { code: 'wrong-key' } });
  }
});

it.each([
  [[], 'the file is empty'],
  [log.lines(), "is not an annex's header"],
  [[lines[0]!.replace('"version":1', '"version":2')], 'upgrade Passledger'],
])('says when a file is no annex that it can read (%#)', async (file, message) => {
  await expect(faultOf(file)).rejects.toThrow(message);
});
