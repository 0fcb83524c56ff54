import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DAY } from '@passledger/domain';
import { SHELVES } from '@passledger/storage';
import { collect } from '../../libs/storage/src/testing/stores';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';

let world: World;
const passwords = [PASSWORD, nthPassword(1), nthPassword(2), 'Mistyped-secret-61', 'refusedchoice'];
const credentials: string[] = [];
const hashes = ['$argon2'];
const person = {
  givenName: 'Wilhelmina',
  familyName: 'Oyelaran',
  email: 'first.mailbox@example.edu',
  recoveryEmail: 'private.mailbox@example.org',
  publicFacts: ['1987-11-23'],
};
const notes = [
  'Passport N4471992',
  'Kim Larsen',
  'Under inquiry',
  'Clicked a lure',
  'One kiosk login',
];
const later = ['second.mailbox@example.edu', 'malformed.mailbox@'];
const answers = QUESTIONS.flatMap(({ question, answer }) => [
  question,
  answer,
  answer.replaceAll(' ', ''),
]);
const personal = [...Object.values(person).flat(), ...later, ...notes, ...answers];

const keep = (list: string[], secret: string) => (list.push(secret), secret);

async function noteHashes() {
  for (const { value } of await collect(world.ledger.vault.list<any>('secrets'))) {
    const hash = value.content.hash ?? value.content.answersHash;
    if (hash) hashes.push(hash.split('$').at(-1));
  }
}

/** One account's whole life, mistakes included. */
beforeAll(async () => {
  world = await World.start();
  let requests = 0;
  const post = (path: string, body: unknown, key?: string | null) =>
    world.call('POST', `/v1/${path}`, body, {
      key,
      headers: { 'idempotency-key': `${requests++}` },
    });
  const claim = async () => {
    const token = keep(credentials, await world.linkToken('u1'));
    await world.call('GET', `/claim/${token}`, undefined, { key: null });
    await world.call('GET', `/mistyped/${token}?token=${token}`, undefined, { key: null });
    await noteHashes();
    return keep(passwords, await world.collect('u1'));
  };

  credentials.push(
    world.adminKey,
    (await post('clients', { name: 'desk', roles: ['helpdesk'] })).body.key,
  );
  await post('accounts', { accountName: 'u1', ...person });
  await post('accounts', { accountName: 'u2', ...person, email: later[1] });
  await post('accounts/u1/initial-password', {});
  const key = keep(credentials, await world.choose('u1', await claim(), PASSWORD));
  await post('groups', { name: 'lab', justification: notes[4], members: ['u1'] });
  passwords.push(
    (await post('portal/groups/lab/collection', { currentPassword: PASSWORD }, key)).body.password,
  );

  await post('verifications', { accountName: 'u1', password: passwords[3] });
  await post('portal/sessions', { accountName: PASSWORD, password: 'u1' }, null);
  await post('portal/sessions', Buffer.from(`{"password": ${PASSWORD}}`), null);
  world.clock.advance(DAY);
  for (const newPassword of ['refusedchoice', nthPassword(1)]) {
    await post('accounts/u1/password', { currentPassword: PASSWORD, newPassword });
  }
  await world.must('PATCH', '/v1/accounts/u1', { email: later[0] });
  world.clock.advance(DAY);
  const token = keep(credentials, await world.recoveryToken('u1'));
  await post('recoveries', { token, answers: QUESTIONS, newPassword: nthPassword(2) }, null);
  await post('accounts/u1/compromise-reports', { reason: notes[3] });
  await post('accounts/u1/assisted-reset', { proof: { type: 'challenge', answers: QUESTIONS } });
  await claim();
  const proof = { type: 'photo-id', reference: notes[0] };
  await post('accounts/u1/assisted-reset', { proof, onBehalfOf: notes[1] });
  credentials.push(await world.linkToken('u1'));
  await post('accounts/u1/suspension', { reason: notes[2] });
  await world.settle();
  await noteHashes();
});
afterAll(() => world.destroy());

/** In any letter case, as text or in a usual encoding. */
function found(secrets: string[], text: string) {
  const haystack = text.toLowerCase();
  return secrets.filter((secret) =>
    (['utf8', 'hex', 'base64url'] as const).some((encoding) =>
      haystack.includes(Buffer.from(secret).toString(encoding).toLowerCase()),
    ),
  );
}

const everything = () => [...passwords, ...credentials, ...hashes, ...personal];

it('finds what it looks for in the vault, once that is unsealed', async () => {
  const vault = JSON.stringify(await collect(world.ledger.vault.list('secrets')));
  expect(found(notes, vault)).toEqual(notes);
  expect(found([person.givenName, later[0], '$argon2'], vault)).toHaveLength(3);
  expect((await world.must('GET', '/v1/audit/resets')).items).toHaveLength(3);
});

describe('no password, hash, answer, note, name, token or address is', () => {
  it('in the events', async () => {
    expect(found(everything(), JSON.stringify(await world.events()))).toEqual([]);
  });

  it("in the service's log", () => {
    expect(world.logs.join('')).toContain('/v1/claims');
    expect(found(everything(), world.logs.join(''))).toEqual([]);
  });

  it('in the vault as the store holds it', async () => {
    for (const shelf of SHELVES) {
      const entries = await collect(world.ledger.vault['store'].list(shelf));
      const raw = entries.map(({ id, owner, sealed }) => id + owner + sealed.toString('latin1'));
      expect(found(everything(), raw.join())).toEqual([]);
    }
  });

  it("in the projections, or any file but the mail and the administrator's key", () => {
    const files = readdirSync(world.dataDir).filter(
      (name) => !['mail', 'admin.key'].includes(name),
    );
    expect(files).toContain('projections.db');
    for (const name of files) {
      const bytes = readFileSync(join(world.dataDir, name), 'latin1');
      expect([name, found(everything(), bytes)]).toEqual([name, []]);
    }
  });
});

it('no mail holds a password, a hash, an answer or a note', async () => {
  const mails = JSON.stringify(await world.mails());
  expect(mails).toContain('/claim/');
  expect(found([...passwords, ...hashes, ...answers, ...notes], mails)).toEqual([]);
});

it('even unsealed, the vault gives up no chosen or collected password, answer or key', async () => {
  const shelves = await Promise.all(
    SHELVES.map((shelf) => collect(world.ledger.vault.list(shelf))),
  );
  const secrets = [
    ...passwords,
    ...QUESTIONS.map(({ answer }) => answer),
    ...credentials.slice(0, -1),
  ];
  expect(found(secrets, JSON.stringify(shelves))).toEqual([]);
});
