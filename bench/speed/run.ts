import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Plan } from './plan';
import type { Report } from './report';

/** One section's run: its sizes, its temporary folders, and the processes that it must end. */
export class Run {
  private readonly root = mkdtempSync(join(tmpdir(), 'passledger-bench-'));
  private readonly closers: (() => unknown)[] = [];

  constructor(
    readonly plan: Plan,
    readonly report: Report,
  ) {}

  folder(): string {
    return mkdtempSync(join(this.root, 'part-'));
  }

  atEnd(close: () => unknown): void {
    this.closers.push(close);
  }

  async end(): Promise<void> {
    await Promise.allSettled(this.closers.splice(0).map(async (close) => await close()));
    rmSync(this.root, { recursive: true, force: true });
  }
}
