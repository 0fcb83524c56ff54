import { Readable } from 'node:stream';
import { LogSigner } from '@passledger/audit';
import { contextOfActor } from '@passledger/ledger';
import { pino } from 'pino';
import { withInstallation, type InstallationSettings } from './installation';

export interface ExportSource {
  /** PEM. */
  readonly publicKey: string;
  readonly bytes: AsyncIterable<Uint8Array>;
}

/** Exports the log without the service, which may be stopped or too damaged to start. */
export function exportFromStore<T>(
  settings: InstallationSettings,
  save: (source: ExportSource) => Promise<T>,
): Promise<T> {
  const logger = pino({ level: 'warn' }, process.stderr);
  return withInstallation(settings, { logger }, ({ ledger }) => {
    const pages = new LogSigner(ledger).export(
      contextOfActor({ kind: 'operator', name: 'operator' }),
    );
    return save({
      publicKey: ledger.keyring.publicKey,
      bytes: Readable.from(pages, { objectMode: false }),
    });
  });
}
