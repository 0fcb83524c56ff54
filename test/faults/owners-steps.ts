import { readdirSync, readFileSync } from 'node:fs';
import { simpleParser } from 'mailparser';
import type { Random } from '../../bench/checker/random';
import { eventually } from '../../libs/storage/src/testing/stores';
import { codeAt } from '../testing/authenticator';
import type { Life } from './mixed-load';

const GUESSES_TO_LOCK = 10;

/** What an owner does in the portal. Each step checks its outcome, wherever in it a kill falls. */
export function ownersSteps(life: Life, currentPassword: string, random: Random) {
  const { accountName } = life;
  const account = `/v1/accounts/${accountName}`;
  const credentials = { accountName, password: currentPassword };
  const signIn = () => life.session(accountName, currentPassword);
  const trySignIn = (more = {}) =>
    life.statusOf('POST', '/v1/portal/sessions', { ...credentials, ...more }, null);
  const post = (key: string | null, path: string, body: object) =>
    life.must('POST', `/v1/portal/${path}`, body, { key });

  async function useSecondFactor() {
    const first = await signIn();
    const { secret } = await post(first, 'authenticator', { currentPassword });
    const { recoveryCodes } = await life.whileCodeLasts((now) =>
      post(first, 'authenticator/confirmation', { code: codeAt(secret, now) }),
    );
    const [spent, renewing, replaced] = recoveryCodes;
    expect(await trySignIn()).toBe(401);
    const { token } = await post(null, 'sessions', { ...credentials, code: spent });
    expect(await trySignIn({ code: spent })).toBe(401);
    const renewed = await post(token, 'recovery-codes', { currentPassword, code: renewing });
    expect(await trySignIn({ code: replaced })).toBe(401);
    await post(null, 'sessions', { ...credentials, code: renewed.recoveryCodes[0] });
    const proof = { type: 'photo-id', reference: 'Student card' };
    await life.must('POST', `${account}/second-factor-reset`, { proof });
    life.endedSessions.push(token);
  }

  async function setOwnAddress() {
    const key = await signIn();
    const address = `${random.digits(9)}@example.org`;
    await post(key, 'recovery-address', { address, currentPassword });
    const events = await life.events(accountName);
    const { id } = events.findLast(({ type }) => type === 'RecoveryAddressProposed');
    const token = await eventually(async () => {
      const file = readdirSync(life.file('mail')).find((name) => name.includes(id));
      const { text } = await simpleParser(readFileSync(life.file(`mail/${file}`)));
      return /https?:\S+\/(\S+)/.exec(text!)![1];
    }, life.mailPatienceMs);
    await post(key, 'recovery-address/confirmation', { token });
    const confirmation = '/v1/portal/recovery-address/confirmation';
    expect(await life.statusOf('POST', confirmation, { token }, key)).toBe(410);
    expect((await life.must('GET', `${account}/details`)).recoveryEmail).toBe(address);
  }

  async function beLockedOut() {
    for (let n = 0; n < GUESSES_TO_LOCK; n++) await trySignIn({ password: 'a wrong guess' });
    expect(await trySignIn()).toBe(401);
    await life.must('DELETE', `${account}/lock`);
    expect(await trySignIn()).toBe(201);
  }

  async function endOtherSessions() {
    const [other, key] = [await signIn(), await signIn()];
    await life.must('DELETE', '/v1/portal/sessions', undefined, { key });
    life.endedSessions.push(other);
    expect(await life.statusOf('GET', '/v1/portal/session', undefined, key)).toBe(200);
  }

  return [useSecondFactor, setOwnAddress, beLockedOut, endOtherSessions];
}
