import { Readable } from 'node:stream';
import { Refused, type Ledger } from '@passledger/ledger';

/** Each download hashes the whole log, and has a cache of its own. */
const MAX_RUNNING = 4;

type Pages = AsyncIterable<string>;

/** Limits how many downloads of one kind run at once. */
export class Downloads {
  private running = 0;

  constructor(
    private readonly ledger: Ledger,
    private readonly plural: string,
    private readonly warning: string,
  ) {}

  async start(begin: () => Pages | Promise<Pages>): Promise<Readable> {
    if (this.running >= MAX_RUNNING) {
      const detail = `${MAX_RUNNING} ${this.plural} are running already.`;
      throw new Refused({ code: 'overloaded', detail, retryAfterSeconds: 30 });
    }
    this.running += 1;
    try {
      return Readable.from(await begin(), { objectMode: false })
        .on('error', (err) => this.ledger.logger.warn({ err }, this.warning))
        .on('close', () => (this.running -= 1));
    } catch (error) {
      this.running -= 1;
      throw error;
    }
  }
}
