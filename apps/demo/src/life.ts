import { ProblemError, type Expiry, type PassledgerClient } from '@passledger/client';
import { DAY, HOUR, MINUTE } from '@passledger/domain';
import { URI } from 'otpauth';
import { when } from '../../cli/src/output';
import { Listener } from './listener';
import type { Narrator } from './narrator';
import { Person } from './person';
import type { Stage } from './stage';

export const LIFE_BEGINS = Date.parse('2026-02-02T09:00:00Z');

const until = ({ expiresAt }: Expiry): string => `lasts until ${when(expiresAt) ?? 'changed'}`;

/** Describes the service's refusal. Throws if the service accepted the request. */
async function refusal(attempt: Promise<unknown>): Promise<string> {
  try {
    await attempt;
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    const codes = error.violations.map(({ code }) => code).join(', ');
    return `refused: ${codes || error.code}`;
  }
  throw new Error('The service accepted what the procedure forbids.');
}

/** Plays one account's life. Every outcome that it prints is the service's own answer. */
export class Life {
  readonly zoe: Person;

  private constructor(
    private readonly stage: Stage,
    private readonly tell: Narrator,
    private readonly backends: Record<'enrolments' | 'desk' | 'library', PassledgerClient>,
    private readonly listener: Listener,
  ) {
    this.zoe = new Person(stage, {
      accountName: 'u7654321',
      givenName: 'Zoë',
      familyName: 'Marlowe',
    });
  }

  /** Resolves to the account's name. */
  static async play(stage: Stage, tell: Narrator): Promise<string> {
    const listener = new Listener(
      await stage.backend('learning', 'subscriber'),
      tell,
      stage.signal,
    );
    const backends = {
      enrolments: await stage.backend('enrolments', 'provisioner'),
      desk: await stage.backend('service-desk', 'helpdesk'),
      library: await stage.backend('library', 'verifier'),
    };
    const life = new Life(stage, tell, backends, listener);
    await life.firstPassword();
    await life.changing();
    await life.assistedReset();
    await life.expiry();
    await life.secondFactor();
    await listener.stop();
    return life.zoe.name;
  }

  private async firstPassword(): Promise<void> {
    const { zoe, tell } = this;
    const { enrolments } = this.backends;
    await this.after(0, 'Zoë Marlowe enrols');
    await enrolments.registerAccount(zoe.account);
    tell.step(
      'An initial password is issued',
      until(await enrolments.issueInitialPassword(zoe.name)),
    );

    await this.after(14 * DAY, 'Two weeks on, she opens the mail');
    await this.listener.hear();
    tell.step('She follows its link', await refusal(zoe.collect()));
    tell.step('Another is issued', until(await enrolments.issueInitialPassword(zoe.name)));
    await zoe.collect();
    tell.step('She collects it, and tries it at the library', await this.verdict());
    tell.step('She follows the link a second time', await refusal(zoe.collect()));

    const portal = await zoe.signIn();
    const early = portal.choosePassword({ newPassword: 'Plum-wagon-echo-58' });
    tell.step('She skips the policies and security questions', await refusal(early));
    const { violations } = await this.backends.library.checkPassword({
      password: 'marlowe1',
      accountName: zoe.name,
    });
    tell.step('She considers "marlowe1"', violations.map(({ code }) => code).join(', '));
    tell.step('She takes each step, and chooses a good one', until(await zoe.choose(portal)));
    tell.step('She tries it at the library', await this.verdict());
  }

  private async changing(): Promise<void> {
    const first = this.zoe.password;
    await this.after(HOUR, 'An hour later');
    this.tell.step(
      'She wants another password',
      await refusal(this.changeTo('Plum-wagon-echo-58')),
    );

    await this.after(23 * HOUR, 'The next day');
    this.tell.step('She changes it', until(await this.zoe.choose()));

    await this.after(7 * DAY, 'A week later');
    this.tell.step('She wants the first one back', await refusal(this.changeTo(first)));
  }

  private async assistedReset(): Promise<void> {
    const { zoe, tell } = this;
    await this.after(30 * DAY, 'After the holidays she has forgotten it');
    for (let guess = 1; guess <= 10; guess++) await this.verdict(`Guess-number-${guess}`);
    tell.step('She guesses ten times, and then once more', await this.verdict('One-more-guess'));
    await this.listener.hear();

    await this.after(10 * MINUTE, 'At the service desk');
    const proof = { type: 'photo-id', reference: 'Student card' } as const;
    const reset = await this.backends.desk.assistedReset(zoe.name, {
      proof,
      onBehalfOf: 'tnguyen',
    });
    tell.step('On photo ID, a temporary password is issued', until(reset));
    await this.listener.hear();
    tell.step('The old password, at the library', await this.verdict());
    await zoe.collect();
    const portal = await zoe.signIn();
    tell.step('She signs in with the temporary one, then again', await refusal(zoe.signIn()));
    tell.step('In her first session she chooses a new one', until(await zoe.choose(portal)));
  }

  private async expiry(): Promise<void> {
    await this.after(166 * DAY, 'Two weeks before it expires');
    this.tell.step('She ignores a reminder, and uses the library', await this.verdict());
    await this.stage.goTo(this.now() + 7 * DAY);
    await this.stage.goTo(this.now() + 6 * DAY);

    await this.after(DAY - MINUTE, 'Two reminders later, with a minute to go');
    this.tell.step('At the library', await this.verdict());

    await this.after(MINUTE, 'The 180 days are up');
    await this.listener.hear();
    this.tell.step('At the library', await this.verdict());
    this.tell.step('The portal lets her in to set a new one', until(await this.zoe.choose()));
    this.tell.step('At the library', await this.verdict());
  }

  private async secondFactor(): Promise<void> {
    const { zoe, tell, stage } = this;
    await this.after(DAY, 'She adds an authenticator app');
    const portal = await zoe.signIn();
    const app = URI.parse((await portal.beginAuthenticator({ currentPassword: zoe.password })).uri);
    const code = (): string => app.generate({ timestamp: this.now() });
    const { recoveryCodes } = await portal.confirmAuthenticator({ code: code() });
    tell.step('Its first code confirms it', `${recoveryCodes.length} recovery codes, shown once`);
    tell.step('Someone who phished her password signs in', await refusal(zoe.signIn()));

    await stage.goTo(this.now() + MINUTE);
    const withCode = (): Promise<unknown> =>
      stage.clientFor().signIn({ ...zoe.credentials, code: code() });
    await withCode();
    tell.step('She signs in with a code, and it is used again', await refusal(withCode()));
    tell.step('The library, which asks for no code', await this.verdict());
  }

  private now(): number {
    return Date.parse(this.stage.clock.now());
  }

  private async after(milliseconds: number, title: string): Promise<void> {
    await this.stage.goTo(this.now() + milliseconds);
    this.tell.heading(`${when(this.stage.clock.now())}  ${title}`);
  }

  private async verdict(password = this.zoe.password): Promise<string> {
    return (await this.backends.library.verifyPassword({ accountName: this.zoe.name, password }))
      .result;
  }

  private changeTo(newPassword: string): Promise<Expiry> {
    const { name, password: currentPassword } = this.zoe;
    return this.backends.library.changePassword(name, { currentPassword, newPassword });
  }
}
