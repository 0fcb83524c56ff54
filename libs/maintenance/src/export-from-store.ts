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

/** For a service that is stopped, or that damage to its policy or its keys' streams has stopped. */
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
