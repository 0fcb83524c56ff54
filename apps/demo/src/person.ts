import type { Expiry, NewAccount, PassledgerClient } from '@passledger/client';
import { TOTP } from 'otpauth';
import type { Stage } from './stage';

export const ANSWERS = [
  { question: 'What was your first school?', answer: 'Wattle Flat Primary' },
  { question: 'What was your first pet called?', answer: 'Captain Noodle' },
  { question: 'What is your favourite dish?', answer: 'Pumpkin dumplings' },
];

/** An invented owner of an account, who reads their mail and remembers their password. */
export class Person {
  readonly account: NewAccount;
  readonly name: string;
  password = '';
  private chosen = 0;

  constructor(
    private readonly stage: Stage,
    details: Omit<NewAccount, 'email'>,
  ) {
    this.name = details.accountName;
    this.account = { ...details, email: `${this.name}@example.edu` };
  }

  get credentials(): { accountName: string; password: string } {
    return { accountName: this.name, password: this.password };
  }

  /** Returns a password that this person has not used before. */
  nextPassword(): string {
    return `Copper-lantern-orchard-${41 + this.chosen++}`;
  }

  link(): Promise<string> {
    return this.stage.linkMailedTo(this.account.email);
  }

  async collect(): Promise<void> {
    const collected = await this.stage.clientFor().collectPassword({ token: await this.link() });
    this.password = collected.password;
  }

  async signIn(): Promise<PassledgerClient> {
    return this.stage.clientFor((await this.stage.clientFor().signIn(this.credentials)).token);
  }

  /** Takes whatever steps are pending, and chooses a new password. */
  async choose(portal?: PassledgerClient): Promise<Expiry> {
    portal ??= await this.signIn();
    const { pending } = await portal.getSession();
    if (pending.includes('acknowledge-policies')) await portal.acknowledgePolicies();
    if (pending.includes('set-security-questions'))
      await portal.setSecurityQuestions({ questions: ANSWERS });
    const currentPassword = pending.length === 0 ? this.password : undefined;
    this.password = this.nextPassword();
    return portal.choosePassword({ newPassword: this.password, currentPassword });
  }

  async addAuthenticator(): Promise<void> {
    const portal = await this.signIn();
    const { secret } = await portal.beginAuthenticator({ currentPassword: this.password });
    const timestamp = Date.parse(this.stage.clock.now());
    await portal.confirmAuthenticator({ code: new TOTP({ secret }).generate({ timestamp }) });
  }

  /** Resets the password without staff, using a mailed link and the security answers. */
  async recover(): Promise<Expiry> {
    const anyone = this.stage.clientFor();
    await anyone.requestRecovery({ accountName: this.name });
    this.password = this.nextPassword();
    return anyone.recoverPassword({
      token: await this.link(),
      answers: ANSWERS,
      newPassword: this.password,
    });
  }
}
