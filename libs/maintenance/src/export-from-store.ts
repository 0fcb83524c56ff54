import { Readable } from 'node:stream';
import { AccessRecord, type AccessSettings } from '@passledger/access-record';
import { AnnexMaker, LogSigner, type AnnexRequest } from '@passledger/audit';
import { contextOfActor } from '@passledger/ledger';
import { pino } from 'pino';
import { withInstallation, type InstallationSettings } from './installation';

export interface ExportSource {
  /** PEM. */
  readonly publicKey: string;
  readonly bytes: AsyncIterable<Uint8Array>;
  /** Call it once the export has been read to its end. */
  annex(request: AnnexRequest): AsyncIterable<Uint8Array>;
}

/** Exports the log without the service, which may be stopped or too damaged to start. */
export function exportFromStore<T>(
  settings: InstallationSettings & { readonly access: AccessSettings },
  save: (source: ExportSource) => Promise<T>,
): Promise<T> {
  const logger = pino({ level: 'warn' }, process.stderr);
  return withInstallation(settings, { logger }, ({ ledger }) => {
    const logSigner = new LogSigner(ledger);
    const context = contextOfActor({ kind: 'operator', name: 'operator' });
    return save({
      publicKey: ledger.keyring.publicKey,
      bytes: Readable.from(logSigner.export(context), { objectMode: false }),
      async *annex(request) {
        const record = new AccessRecord(ledger, settings.access);
        const pages = await new AnnexMaker(ledger, logSigner, record).begin(context, request);
        // In the service, the bus adds this row.
        record.add({
          occurredAt: ledger.clock.now(),
          accountName: null,
          action: 'read',
          result: 'ok',
          caller: context.actor.name,
          callerKind: context.actor.kind,
          system: null,
          address: null,
          request: 'ExportAnnex',
        });
        await record.flush();
        for await (const page of pages) yield Buffer.from(page);
      },
    });
  });
}
