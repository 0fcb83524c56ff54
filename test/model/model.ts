// The procedure once more, for one account, in plain passwords and numbers. It imports nothing of
// the product, so the two can disagree.

export const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];

export class Model {
  kind: 'none' | 'initial' | 'temporary' | 'chosen' | 'revoked' = 'none';
  password = '';
  setAt = 0;
  expiresAt = Infinity;
  spent = false;
  demanded = false;
  suspended = false;
  hasQuestions = false;
  history: string[] = [];
  failures = 0;
  lockedUntil = 0;
  resets: string[] = [];

  constructor(public now: number) {}

  get expired() {
    return this.now >= this.expiresAt;
  }

  get locked() {
    return this.now < this.lockedUntil;
  }

  get state() {
    if (this.expired) return 'expired';
    if (this.kind !== 'chosen') return this.kind;
    return this.demanded ? 'change-required' : 'active';
  }

  get mayIssue() {
    return this.history.length === 0 && this.kind !== 'revoked';
  }

  /** Every deadline that lies ahead, for jumps that land on either side of one. */
  get deadlines() {
    return [this.lockedUntil, this.setAt + DAY, this.expiresAt].filter(
      (at) => at > this.now && at < Infinity,
    );
  }

  set(kind: 'initial' | 'temporary' | 'chosen', password: string) {
    const life = { initial: 14 * DAY, temporary: DAY, chosen: 180 * DAY }[kind];
    Object.assign(this, { kind, password, setAt: this.now, expiresAt: this.now + life });
    Object.assign(this, { spent: false, demanded: false, failures: 0, lockedUntil: 0 });
    if (kind === 'chosen') this.history = [password, ...this.history].slice(0, 5);
    if (kind === 'initial') this.hasQuestions = false;
    if (kind === 'temporary') this.resets.push('assisted');
  }

  compromise(revoke: boolean) {
    if (revoke) Object.assign(this, { kind: 'revoked', expiresAt: Infinity });
    else this.demanded = true;
  }

  attempt(right: boolean) {
    if (this.locked) return false;
    this.failures = right ? 0 : this.failures + 1;
    if (this.failures === 10)
      Object.assign(this, { failures: 0, lockedUntil: this.now + 15 * MINUTE });
    return right;
  }

  private takes(typed: string) {
    return this.attempt(typed === this.password && this.kind !== 'revoked' && !this.spent);
  }

  verify(typed: string) {
    if (this.locked) return 'locked';
    if (!this.takes(typed)) return 'invalid';
    if (this.suspended) return 'suspended';
    return { expired: 'expired', active: 'ok' }[this.state as string] ?? 'change-required';
  }

  signIn(typed: string) {
    if (!this.takes(typed) || this.suspended) return false;
    if (this.kind !== 'chosen' && this.expired) return false;
    this.spent = this.kind === 'temporary';
    return true;
  }

  change(typed: string, next: string) {
    if (!this.takes(typed)) return 'invalid-credentials';
    if (this.suspended) return 'suspended';
    return this.kind === 'chosen' ? this.choose(next) : 'chosen-passwords-only';
  }

  choose(next: string, reset = this.kind === 'chosen' && this.expired ? 'expired' : undefined) {
    if (this.state === 'active' && this.now < this.setAt + DAY) return 'minimum-age';
    if (next === this.password || this.history.includes(next)) return 'password-refused';
    if (reset) this.resets.push(reset);
    this.set('chosen', next);
    return 'changed';
  }
}
