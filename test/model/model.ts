// The procedure once more, for one account, in plain passwords and numbers. It imports nothing of
// the product, so the two can disagree.

export const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];

type Secret = 'password' | 'answers';
type Source = 'client' | 'anyone';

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
  /** By secret and source. */
  counts = new Map<string, { failures: number; lockedUntil: number }>();
  resets: string[] = [];

  constructor(public now: number) {}

  get expired() {
    return this.now >= this.expiresAt;
  }

  get locked() {
    return this.lockEnds.some((until) => this.now < until);
  }

  get lockEnds() {
    return [...this.counts.values()].map(({ lockedUntil }) => lockedUntil);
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
    return [...this.lockEnds, this.setAt + DAY, this.expiresAt].filter(
      (at) => at > this.now && at < Infinity,
    );
  }

  set(kind: 'initial' | 'temporary' | 'chosen', password: string) {
    const life = { initial: 14 * DAY, temporary: DAY, chosen: 180 * DAY }[kind];
    Object.assign(this, { kind, password, setAt: this.now, expiresAt: this.now + life });
    Object.assign(this, { spent: false, demanded: false });
    this.forget('password');
    if (kind !== 'chosen') this.forget('answers');
    if (kind === 'chosen') this.history = [password, ...this.history].slice(0, 5);
    if (kind === 'initial') this.hasQuestions = false;
    if (kind === 'temporary') this.resets.push('assisted');
  }

  compromise(revoke: boolean) {
    if (revoke) Object.assign(this, { kind: 'revoked', expiresAt: Infinity, hasQuestions: false });
    else this.demanded = true;
  }

  forget(secret: Secret) {
    for (const source of ['client', 'anyone']) this.counts.delete(`${secret} ${source}`);
  }

  private count(secret: Secret, source: Source) {
    const key = `${secret} ${source}`;
    if (!this.counts.has(key)) this.counts.set(key, { failures: 0, lockedUntil: 0 });
    return this.counts.get(key)!;
  }

  attempt(secret: Secret, source: Source, right: boolean) {
    const count = this.count(secret, source);
    if (this.now < count.lockedUntil) return false;
    count.failures = right ? 0 : count.failures + 1;
    if (count.failures === 10)
      Object.assign(count, { failures: 0, lockedUntil: this.now + 15 * MINUTE });
    return right;
  }

  private takes(source: Source, typed: string) {
    const right = typed === this.password && this.kind !== 'revoked' && !this.spent;
    const wasJustReplaced = typed === this.history[this.kind === 'chosen' ? 1 : 0];
    return !wasJustReplaced && this.attempt('password', source, right);
  }

  verify(typed: string) {
    if (this.now < this.count('password', 'client').lockedUntil) return 'locked';
    if (!this.takes('client', typed)) return 'invalid';
    if (this.suspended) return 'suspended';
    return { expired: 'expired', active: 'ok' }[this.state as string] ?? 'change-required';
  }

  signIn(typed: string) {
    if (!this.takes('anyone', typed) || this.suspended) return false;
    if (this.kind !== 'chosen' && this.expired) return false;
    this.spent = this.kind === 'temporary';
    return true;
  }

  change(typed: string, next: string) {
    if (!this.takes('client', typed)) return 'invalid-credentials';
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
