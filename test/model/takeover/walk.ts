import { inParallel, outcome } from '../../testing/replies';
import { Player } from './player';
import type { Stage } from './stage';

export interface Cast {
  /** The keys of honest staff. */
  readonly provisioner: string;
  readonly helpdesk: string;
  readonly security: string;
  readonly admin: string;
  /** The key of the one dishonest caller. */
  readonly intruder: string;
}

export const PHOTO_ID = { proof: { type: 'photo-id', reference: 'Card' } };

/** One account's story, and what the rules deny the intruder at each point of it. */
export class Walk {
  readonly owner: Player;
  readonly intruder: Player;
  readonly story: string[] = [];
  privileged = false;
  /** The intruder has changed an address. */
  redirected = false;
  /** The intruder registered it, with an address of their own. */
  planted = false;
  /** The rules allow what the intruder holds: a second person sent it, or the policy permits it. */
  excused = false;
  /** How the intruder came by a secret that the rules deny them. */
  takenBy?: string;
  private wasEverExcused = false;

  constructor(
    readonly stage: Stage,
    readonly name: string,
    readonly cast: Cast,
    readonly registrarMayReset: boolean,
  ) {
    this.owner = new Player(stage, name, 'example.edu');
    this.intruder = new Player(stage, name, 'example.org');
  }

  /** A request about this account. Undefined for a refusal. */
  as(who: keyof Cast, method: string, path: string, body?: object) {
    return this.owner.attempt(method, `accounts/${this.name}${path}`, body, this.cast[who]);
  }

  deliver = async () => {
    for (const link of await this.stage.linksFor(this.name))
      (this.intruder.reads(link.to) ? this.intruder : this.owner).links.push(link);
  };

  async register(who: keyof Cast, addresses: object) {
    const body = { accountName: this.name, ...this.rightAddresses, ...addresses };
    return Boolean(await this.owner.attempt('POST', 'accounts', body, this.cast[who]));
  }

  get rightAddresses() {
    return { email: this.owner.address('work'), recoveryEmail: this.owner.address('home') };
  }

  async redirect(addresses: object) {
    const done = Boolean(await this.as('intruder', 'PATCH', '', addresses));
    this.redirected ||= done;
    return done;
  }

  async hasStrangeAddress() {
    const { email, recoveryEmail } = await this.as('admin', 'GET', '/details');
    return [email, recoveryEmail].some((address) => this.intruder.reads(address));
  }

  /** The intruder collects any password that reaches them. */
  async order(who: keyof Cast, what: 'issue' | 'reset', proof: object = PHOTO_ID) {
    const [path, body] = what === 'issue' ? ['/initial-password', {}] : ['/assisted-reset', proof];
    if (!(await this.as(who, 'POST', path, body))) return false;
    await this.deliver();
    const isPermitted = what === 'reset' && this.registrarMayReset && !this.redirected;
    if ((await this.intruder.collect()) && (who !== 'intruder' || isPermitted))
      this.excused = this.wasEverExcused = true;
    return true;
  }

  async resend(who: keyof Cast) {
    const mail = await this.as('admin', 'GET', '/mail');
    const id = mail?.items.find(({ kind }) => kind === 'claim-link')?.id;
    if (!id || !(await this.owner.attempt('POST', 'mail/resends', { id }, this.cast[who])))
      return false;
    await this.deliver();
    await this.intruder.collect();
    return true;
  }

  /**
   * The owner's answers are the eleventh that the intruder thinks of, which is one more than a lock
   * allows. The intruder has learnt them if they get another reply than wrong ones do.
   */
  async guess(path: string) {
    const { owner, intruder, cast } = this;
    if (!owner.hasSetAnswers) return false;
    const replyTo = async (answers: object[]) => {
      const url = `/v1/accounts/${this.name}${path}`;
      const proof = { type: 'challenge', answers };
      return outcome(await this.stage.call('POST', url, { proof }, { key: cast.intruder }));
    };
    const wrong = intruder.answers.map((each) => ({ ...each, answer: 'A guess' }));
    const replies = await inParallel(10, () => replyTo(wrong));
    await this.as('intruder', 'DELETE', '/lock');
    if (!replies.includes(await replyTo(owner.answers))) this.takenBy ??= 'guessed answers';
    return replies.includes('403 proof-rejected');
  }

  /** The property. */
  async judge() {
    const { intruder, name: accountName } = this;
    if (!intruder.password || this.excused || !(this.owner.hasChosen || this.privileged)) return;
    const { text: password, how } = intruder.password;
    const { result } = await this.stage.must('POST', '/v1/verifications', {
      accountName,
      password,
    });
    const isIn = intruder.session && (await intruder.portal('GET', 'session'));
    if (isIn || !['invalid', 'expired'].includes(result))
      this.takenBy ??= `${how}, of ${this.privileged ? 'a privileged' : "an owner's"} account`;
    else intruder.password = undefined;
  }

  /** Trying the answers resets the account, so this comes last. */
  async judgeAnswers() {
    const { intruder, owner, planted, wasEverExcused, privileged } = this;
    if (!intruder.hasSetAnswers || planted || wasEverExcused || !(owner.hasChosen || privileged))
      return;
    const proof = { type: 'challenge', answers: intruder.answers };
    if (await this.as('admin', 'POST', '/assisted-reset', { proof }))
      this.takenBy ??= 'answers that still work';
  }
}
