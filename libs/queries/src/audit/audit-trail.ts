import { Readable } from 'node:stream';
import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { fingerprintOf, LogSigner, parsePublicKey } from '@passledger/audit';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import type { Checkpoint } from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';

/** Each export hashes the whole log, and has a cache of its own. */
const MAX_EXPORTS = 4;

export interface PublicKey {
  /** PEM. */
  readonly publicKey: string;
  readonly fingerprint: string;
  readonly installationId: string;
}

/** The log is read no faster than the stream is consumed. */
@SentBy('auditor')
export class ExportLog extends PassledgerQuery<object, Readable> {}

@QueryHandler(ExportLog)
export class ExportLogHandler implements IQueryHandler<ExportLog> {
  private running = 0;

  constructor(
    private readonly ledger: Ledger,
    private readonly logSigner: LogSigner,
  ) {}

  execute({ context }: ExportLog): Promise<Readable> {
    if (this.running >= MAX_EXPORTS) {
      const detail = `${MAX_EXPORTS} exports are running already.`;
      throw new Refused({ code: 'overloaded', detail, retryAfterSeconds: 30 });
    }
    this.running += 1;
    const lines = Readable.from(this.logSigner.export(context), { objectMode: false })
      .on('error', (err) => this.ledger.logger.warn({ err }, 'An export broke off'))
      .on('close', () => (this.running -= 1));
    return Promise.resolve(lines);
  }
}

@SentBy('auditor')
export class GetPublicKey extends PassledgerQuery<object, PublicKey> {}

@QueryHandler(GetPublicKey)
export class GetPublicKeyHandler implements IQueryHandler<GetPublicKey> {
  constructor(private readonly ledger: Ledger) {}

  execute(): Promise<PublicKey> {
    const { publicKey, installationId } = this.ledger.keyring;
    const fingerprint = fingerprintOf(parsePublicKey(publicKey));
    return Promise.resolve({ publicKey, fingerprint, installationId });
  }
}

@SentBy('auditor')
export class GetCheckpoint extends PassledgerQuery<object, Checkpoint> {}

@QueryHandler(GetCheckpoint)
export class GetCheckpointHandler implements IQueryHandler<GetCheckpoint> {
  constructor(private readonly logSigner: LogSigner) {}

  async execute(): Promise<Checkpoint> {
    const latest = await this.logSigner.latest();
    if (latest) return latest;
    throw new Refused({ code: 'not-found', detail: 'No checkpoint has been signed yet.' });
  }
}
