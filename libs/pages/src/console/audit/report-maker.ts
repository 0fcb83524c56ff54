import type { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { compliancePage, type ComplianceReport } from '@passledger/audit';

/** The report lists this many findings of each kind, though it counts them all. */
const LISTED = 100;
/** A slice of this size takes a few milliseconds to check. */
const SLICE_BYTES = 32 * 1024;

export type ReportStatus =
  | { readonly state: 'none' | 'failed' }
  | { readonly state: 'running'; readonly events: number }
  | { readonly state: 'done'; readonly report: ComplianceReport; readonly html: string };

/** Checks a fresh export in the background, one at a time, and keeps the last report in memory. */
export class ReportMaker {
  status: ReportStatus = { state: 'none' };
  private running: Promise<void> | undefined;
  private stopped = false;

  constructor(private readonly onError: (error: unknown) => void) {}

  /** Joins a check that is under way. Resolves when it ends, and never rejects. */
  make(openExport: () => Promise<Readable>): Promise<void> {
    return (this.running ??= this.check(openExport).finally(() => (this.running = undefined)));
  }

  async stop(): Promise<void> {
    this.stopped = true;
    await this.running;
  }

  private async check(openExport: () => Promise<Readable>): Promise<void> {
    this.status = { state: 'running', events: 0 };
    try {
      // No key is given: the service's word for its own key proves no origin, and the report says so.
      const page = await compliancePage(this.paced(await openExport()), { limit: LISTED });
      this.status = { state: 'done', ...page };
    } catch (error) {
      this.status = { state: 'failed' };
      if (!this.stopped) this.onError(error);
    }
  }

  /** Lets waiting requests go first after each slice. */
  private async *paced(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
    let events = 0;
    for await (const chunk of chunks) {
      for (let at = chunk.indexOf('\n'); at >= 0; at = chunk.indexOf('\n', at + 1)) events += 1;

      this.status = { state: 'running', events };
      for (let start = 0; start < chunk.length; start += SLICE_BYTES) {
        if (this.stopped) throw new Error('The service is stopping.');
        yield chunk.subarray(start, start + SLICE_BYTES);
        await setImmediate();
      }
    }
  }
}
