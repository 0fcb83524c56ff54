import { codeAt } from '../../testing/authenticator';
import { nthPassword, QUESTIONS } from '../../testing/world';
import type { Link, Stage } from './stage';

/** Someone with mailboxes, who uses an account through its portal: its owner, or an intruder. */
export class Player {
  links: Link[] = [];
  /** The last password that they came by, and how. */
  password?: { text: string; how: string };
  session?: string;
  recoveryCodes: string[] = [];
  hasSetAnswers = false;
  hasChosen = false;
  readonly answers;
  private chosen = 0;

  constructor(
    private readonly stage: Stage,
    private readonly name: string,
    private readonly domain: string,
  ) {
    this.answers = QUESTIONS.map(({ question }) => ({ question, answer: `Known at ${domain}` }));
  }

  address(mailbox: string) {
    return `${this.name}@${mailbox}.${this.domain}`;
  }

  reads(address?: string) {
    return address?.endsWith(this.domain) ?? false;
  }

  /** The body of the answer, or undefined for a refusal. */
  async attempt(method: string, path: string, body?: object, key: string | null = null) {
    const reply = await this.stage.call(method, `/v1/${path}`, body, { key });
    // A walk that meets a limit or a fault would prove nothing.
    if (reply.status === 429 || reply.status >= 500) throw new Error(JSON.stringify(reply.body));
    return reply.status < 300 ? reply.body || {} : undefined;
  }

  async collect() {
    const token = this.take('claim');
    const copy = token && (await this.attempt('POST', 'claims', { token }));
    if (copy) this.holds(copy.password, 'an issued password');
    return Boolean(copy);
  }

  /** Does every pending step but the last. Resolves to the steps, or undefined if they are shut out. */
  async signIn(): Promise<string[] | undefined> {
    let opened = this.session && (await this.portal('GET', 'session'));
    if (!opened && this.password) {
      const credentials = { accountName: this.name, password: this.password.text };
      opened = await this.attempt('POST', 'portal/sessions', { ...credentials, ...this.code() });
      this.session = opened?.token;
    }
    if (!opened) return undefined;
    const { pending } = opened;
    if (pending.includes('acknowledge-policies')) await this.portal('POST', 'acknowledgement', {});
    if (pending.includes('set-security-questions')) await this.setAnswers({});
    return pending;
  }

  async choose() {
    const pending = await this.signIn();
    if (!pending) return false;
    const newPassword = this.nextPassword();
    const proof = pending.length === 0 && this.proof;
    const done = await this.portal('POST', 'password', { newPassword, ...proof });
    if (done) this.password = { text: newPassword, how: 'a chosen password' };
    this.hasChosen ||= Boolean(done);
    return Boolean(done);
  }

  async updateAnswers() {
    return (await this.isIn()) && this.setAnswers(this.proof);
  }

  async enrol() {
    const proof = (await this.isIn()) && { ...this.proof, ...this.code() };
    const app = proof && (await this.portal('POST', 'authenticator', proof));
    if (!app) return false;
    const code = codeAt(app.secret, this.stage.clock.now());
    const enrolled = await this.portal('POST', 'authenticator/confirmation', { code });
    this.recoveryCodes = enrolled.recoveryCodes;
    return true;
  }

  async setOwnAddress(deliver: () => Promise<void>) {
    const body = { address: this.address('own'), ...this.proof };
    if (!(await this.isIn()) || !(await this.portal('POST', 'recovery-address', body)))
      return false;
    await deliver();
    const token = this.links.pop()!.token;
    return Boolean(await this.portal('POST', 'recovery-address/confirmation', { token }));
  }

  async report() {
    const body = { reason: 'Phished' };
    return (await this.isIn()) && Boolean(await this.portal('POST', 'compromise-reports', body));
  }

  async recover(deliver: () => Promise<void>) {
    await this.attempt('POST', 'recovery-requests', { accountName: this.name });
    await deliver();
    const token = this.take('recover');
    const asked = token && (await this.attempt('POST', 'recovery-questions', { token }));
    if (!asked) return false;
    const answers = asked.questions.length > 0 ? this.answers : [];
    const newPassword = this.nextPassword();
    if (!(await this.attempt('POST', 'recoveries', { token, answers, newPassword }))) return false;
    this.holds(newPassword, answers.length > 0 ? 'recovery with answers' : 'recovery by a link');
    this.hasChosen = true;
    return true;
  }

  portal(method: string, path: string, body?: object) {
    return this.attempt(method, `portal/${path}`, body, this.session);
  }

  private holds(text: string, how: string) {
    this.password = { text, how };
    this.session = undefined;
  }

  private async isIn() {
    return (await this.signIn())?.length === 0;
  }

  private async setAnswers(proof: object) {
    const body = { questions: this.answers, ...proof };
    const done = Boolean(await this.portal('PUT', 'security-questions', body));
    this.hasSetAnswers ||= done;
    return done;
  }

  private get proof() {
    return { currentPassword: this.password?.text };
  }

  /** The clock stands still, so the app would show a spent one. */
  private code() {
    return this.recoveryCodes.length > 0 && { code: this.recoveryCodes.pop() };
  }

  private nextPassword() {
    return `${nthPassword(++this.chosen)}-${this.domain.slice(-3)}`;
  }

  private take(kind: string) {
    const token = this.links.findLast((link) => link.kind === kind)?.token;
    this.links = this.links.filter((link) => link.kind !== kind);
    return token;
  }
}
