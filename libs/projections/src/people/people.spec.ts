import { readFileSync } from 'node:fs';
import { pendingSecret, UnreadableEntryError } from '@passledger/ledger';
import { StoreUnavailableError } from '@passledger/storage';
import { entryUuidOf, findPeople, type Clue } from '.';
import type { Projector } from '../projector';
import { newCampus } from '../testing/campus';
import { keysOfClue } from './keys';

let campus: Awaited<ReturnType<typeof newCampus>>;
let projector: Projector;
beforeEach(async () => {
  campus = await newCampus();
  projector = await campus.project('projections.db');
});
afterEach(() => campus.remove());

const rows = (filter: object, on = projector) =>
  findPeople({ projector: on, keyring: campus.ledger.keyring }, { limit: 1000, ...filter });
const found = async (by: Clue['by'], value: Clue['value'], on = projector) =>
  (await rows({ clues: [{ by, value }] }, on)).map(({ accountName }) => accountName);

it('finds people by any words of a name, in any case, accents and order', async () => {
  await campus.register('jose', { givenName: 'José María', familyName: "O'Brien-Straße" });
  await campus.register('wang', { givenName: '小明', familyName: '王' });
  await campus.register('ouyang', { givenName: '欧阳明 Maria' });
  const expected = {
    JOSE: ['jose'],
    ｊｏｓé: ['jose'],
    maría: ['jose', 'ouyang'],
    'strasse, jose': ['jose'],
    'o’brien': ['jose'],
    obrienstrasse: ['jose'],
    王小明: ['wang'],
    '小明 王': ['wang'],
    明: ['ouyang', 'wang'],
    欧阳: ['ouyang'],
    'jose 王': [],
    jos: [],
    '%': [],
    [Array.from({ length: 2000 }, (_, index) => index).join(' ')]: [],
    [Array.from({ length: 440 }, (_, index) => index).join(' ')]: [],
  };
  for (const [text, names] of Object.entries(expected)) {
    expect([text, await found('name', text)]).toEqual([text, names]);
  }
});

it('finds people by either address, their numbers and their UUID, each as what it is', async () => {
  const posix = { uidNumber: 1001, gidNumber: 100, homeDirectory: '/home/ada' };
  const entryUuid = '597AE2F6-16A6-1027-98F4-D28B5365DC14';
  await campus.register('ada', { recoveryEmail: 'Ada@Example.org', posix, entryUuid });
  await campus.register('bob');
  expect(await found('mail', 'ADA@example.edu')).toEqual(['ada']);
  expect(await found('mail', 'ada@example.org')).toEqual(['ada']);
  expect(await found('uidNumber', 1001)).toEqual(['ada']);
  expect(await found('gidNumber', '100')).toEqual(['ada']);
  expect(await found('uidNumber', 100)).toEqual([]);
  expect(await found('entryUuid', entryUuid.toLowerCase())).toEqual(['ada']);
  const derived = entryUuidOf(campus.ledger.keyring, { accountName: 'bob' });
  expect(await found('entryUuid', derived)).toEqual(['bob']);
  expect((await rows({})).map((row) => row.entryUuid)).toEqual([entryUuid.toLowerCase(), derived]);
});

it('derives a UUID that no later release may change', () => {
  expect(entryUuidOf({ installationId: 'i' }, { accountName: 'ada' })).toBe(
    '6ea85832-b57d-8471-8f40-e6eef00abc3b',
  );
});

it('follows changes on every instance, and a rebuild gives the same', async () => {
  const other = await campus.project();
  const { contactId: formerContactId } = await campus.register('ada', { givenName: 'Ada' });
  expect(await found('name', 'ada', other)).toEqual(['ada']);
  await campus.rename('ada', 'Augusta');
  await campus.rename('ada', 'Grace');
  const contact = pendingSecret('contact', () => ({ email: 'grace@example.edu' }));
  await campus.append('ada', 'ContactChanged', { contactId: contact.id, formerContactId }, contact);
  for (const on of [projector, other, await campus.project()]) {
    expect(await found('name', 'grace', on)).toEqual(['ada']);
    expect(await found('mail', 'grace@example.edu', on)).toEqual(['ada']);
    expect(await found('name', 'ada', on)).toEqual([]);
    expect(await found('mail', 'ada@example.edu', on)).toEqual([]);
    const events = await campus.ledger.rawLog.readStream('account-ada', 0, 10);
    expect(await rows({ accountName: 'ada' }, on)).toMatchObject([
      { createdAt: events[0].occurredAt, modifiedAt: events[3].occurredAt },
    ]);
  }
});

describe('while the vault is being read', () => {
  function meanwhile(act: () => Promise<unknown>) {
    const { secrets } = campus.ledger;
    const find = secrets.find.bind(secrets);
    jest.spyOn(secrets, 'find').mockImplementationOnce(async (...wanted) => {
      const before = await find(...wanted);
      await act();
      return before;
    });
  }
  beforeEach(() => campus.register('ada', { givenName: 'Ada' }));

  it('a change is not overwritten', async () => {
    meanwhile(() => campus.rename('ada', 'Grace'));
    expect(await found('name', 'ada')).toEqual([]);
    expect(await found('name', 'grace')).toEqual(['ada']);
  });

  it('an erasure is not undone', async () => {
    meanwhile(() => campus.append('ada', 'AccountErased', {}));
    await projector.catchUp();
    expect(await projector.read((tables) => tables.all('SELECT * FROM person_keys'))).toEqual([]);
  });

  it('other queries are answered', async () => {
    const answers: unknown[] = [];
    meanwhile(async () => answers.push((await rows({})).length));
    await projector.catchUp();
    expect(answers).toEqual([1]);
  });

  it('an outage fails the search, and loses no one', async () => {
    meanwhile(() => Promise.reject(new StoreUnavailableError('Away')));
    await expect(found('name', 'ada')).rejects.toThrow('Away');
    expect(await found('name', 'ada')).toEqual(['ada']);
  });

  it('a damaged entry hides only itself', async () => {
    meanwhile(() => Promise.reject(new UnreadableEntryError()));
    expect(await found('name', 'ada')).toEqual([]);
    expect(await found('mail', 'ada@example.edu')).toEqual(['ada']);
  });
});

it('keeps no detail in the file, and no key of an erased person', async () => {
  const bytes = () =>
    Buffer.concat(['', '-wal'].map((end) => readFileSync(campus.file(`projections.db${end}`))));
  const keys = ['Quillon', 'Zephyrine'].map((value) =>
    Buffer.from(keysOfClue(campus.ledger.keyring, { by: 'name', value })[0], 'hex'),
  );
  await campus.register('u1', { givenName: 'Quillon', email: 'quillon@example.edu' });
  await projector.catchUp();
  await campus.rename('u1', 'Zephyrine');
  await projector.catchUp();
  expect(bytes().toString('latin1')).not.toMatch(/quillon|zephyrine/i);
  expect(keys.map((key) => bytes().includes(key))).toEqual([true, true]);
  await campus.append('u1', 'AccountErased', {});
  await projector.catchUp();
  expect(keys.map((key) => bytes().includes(key))).toEqual([false, false]);
});
