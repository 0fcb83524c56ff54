import type { Readable } from 'node:stream';
import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { AccessRecord } from '@passledger/access-record';
import {
  AnnexMaker,
  fingerprintOf,
  LogSigner,
  parsePublicKey,
  type AnnexRequest,
} from '@passledger/audit';
import { AccessRecorded, PassledgerQuery, SentBy } from '@passledger/bus';
import type { Checkpoint } from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';
import { Downloads } from './downloads';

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
  private readonly downloads: Downloads;

  constructor(
    ledger: Ledger,
    private readonly logSigner: LogSigner,
  ) {
    this.downloads = new Downloads(ledger, 'exports', 'An export broke off');
  }

  execute({ context }: ExportLog): Promise<Readable> {
    return this.downloads.start(() => this.logSigner.export(context));
  }
}

/** The notes and access rows that go with an export. Making one is a read of everyone's notes. */
@SentBy('auditor')
@AccessRecorded('read')
export class ExportAnnex extends PassledgerQuery<AnnexRequest, Readable> {}

@QueryHandler(ExportAnnex)
export class ExportAnnexHandler implements IQueryHandler<ExportAnnex> {
  private readonly downloads: Downloads;
  private readonly maker: AnnexMaker;

  constructor(ledger: Ledger, logSigner: LogSigner, access: AccessRecord) {
    this.downloads = new Downloads(ledger, 'annexes', 'An annex broke off');
    this.maker = new AnnexMaker(ledger, logSigner, access);
  }

  execute({ context, input }: ExportAnnex): Promise<Readable> {
    return this.downloads.start(() => this.maker.begin(context, input));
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
