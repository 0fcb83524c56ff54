import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { checkExport, LogSigner } from '@passledger/audit';
import { serviceContext } from '@passledger/ledger';
import { leaveNote, restoreBackup, takeBackup } from '@passledger/server';
import { collect, eventually } from '../../libs/storage/src/testing/stores';
import { World } from '../testing/world';

let world: World;
beforeEach(async () => {
  world = await World.start({ PASSLEDGER_STORE_URL: '' });
});
afterEach(() => world.destroy());

const inFolder = (name: string) => join(world.dataDir, name);
const notes = () => readdirSync(world.dataDir).filter((name) => name.endsWith('.note'));
// Through the job, whose first run may still be going on.
const takeNotes = () => world.background.backupNotes.wake();
const recorded = async (of = world) =>
  (await of.events()).filter(({ stream }) => stream === 'backups');

it('records a backup once, though a crash kept its note from being removed', async () => {
  const { takenAt, events, digest, noted } = takeBackup(world.settings, inFolder('copy'));
  const [name] = notes();
  const note = readFileSync(inFolder(name));
  await takeNotes();
  expect([noted, notes()]).toEqual([true, []]);

  await world.stop();
  writeFileSync(inFolder(name), note);
  await world.start();
  await eventually(async () => expect(notes()).toEqual([]));
  expect(await recorded()).toMatchObject([
    {
      type: 'BackupTaken',
      actor: { kind: 'service' },
      data: { takenAt, events, digest, takenBy: userInfo().username },
    },
  ]);
});

it('sets aside what is no note, and takes only the fields of one', async () => {
  const sound = {
    takenAt: '2026-03-01T00:00:00.000Z',
    events: 4,
    digest: 'a'.repeat(64),
    takenBy: 'ops',
  };
  const faults = [
    { takenAt: 'soon' },
    { events: -1 },
    { digest: [sound.digest] },
    { takenBy: 'two\nlines' },
    { padding: 'x'.repeat(2000) },
  ];
  for (const more of [...faults, { extra: 1 }])
    leaveNote(world.dataDir, { ...sound, ...more } as any);
  writeFileSync(inFolder('backup-1-00000000.note'), 'null');
  mkdirSync(inFolder('backup-2-00000000.note'));
  await takeNotes();
  expect((await recorded()).map(({ data }) => data)).toEqual([sound]);
  expect(readdirSync(world.dataDir).filter((name) => name.endsWith('.unreadable'))).toHaveLength(7);
  expect(leaveNote(inFolder('missing'), sound)).toBe(false);
});

it('records a restore in the restored log, which still complies', async () => {
  const { file, takenAt, events, digest } = takeBackup(world.settings, inFolder('copy'));
  const target = new World({
    PASSLEDGER_STORE_URL: '',
    PASSLEDGER_MASTER_KEY_FILE: world.settings.masterKeyFile,
  });
  try {
    await restoreBackup(target.settings, file);
    target.adminKey = world.adminKey;
    await target.start();
    expect(await recorded(target)).toMatchObject([
      {
        type: 'BackupRestored',
        actor: { kind: 'operator', name: userInfo().username },
        data: { takenAt, events, digest, damaged: false },
      },
    ]);
    const pages = await collect(new LogSigner(target.ledger).export(serviceContext()));
    expect(await checkExport([Buffer.from(pages.join(''))], {})).toMatchObject({ breaches: 0 });
  } finally {
    await target.destroy();
  }
});
