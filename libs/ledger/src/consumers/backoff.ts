/**
 * Remembers, for each key, how long to wait before the next try. It goes by real time and lives
 * in memory, so after a start everything is due at once.
 */
export class Backoff {
  private readonly retries = new Map<string, { failures: number; dueAt: number }>();

  /** `delayMs` gives the wait after that many failures in a row. */
  constructor(private readonly delayMs: (failures: number) => number) {}

  isDue(key: string): boolean {
    return (this.retries.get(key)?.dueAt ?? 0) <= Date.now();
  }

  fail(key: string): void {
    const failures = (this.retries.get(key)?.failures ?? 0) + 1;
    this.retries.set(key, { failures, dueAt: Date.now() + this.delayMs(failures) });
  }

  reset(key: string): void {
    this.retries.delete(key);
  }

  resetAll(): void {
    this.retries.clear();
  }
}
