import type { Provider } from '@nestjs/common';
import { Ledger } from '@passledger/ledger';
import { Composer, FileTransport, Mailer, smtpOptionsOf, SmtpTransport } from '@passledger/mail';
import { DataFolder } from '@passledger/storage';
import { Registry } from 'prom-client';
import { SETTINGS, type Settings } from '../settings';

/** What the dispatcher shares with the commands that send a mail again, or as a test. */
export const MAIL_PROVIDERS: Provider[] = [
  {
    provide: Composer,
    inject: [Ledger, SETTINGS],
    useFactory: (ledger: Ledger, settings: Settings) => new Composer(ledger, settings),
  },
  {
    provide: Mailer,
    inject: [Ledger, SETTINGS, DataFolder, Registry],
    useFactory(ledger: Ledger, settings: Settings, folder: DataFolder, registry: Registry) {
      const transport = settings.smtpUrl
        ? new SmtpTransport(smtpOptionsOf(settings.smtpUrl, settings.publicUrl))
        : new FileTransport(folder.file('mail'));
      return new Mailer(transport, settings.mailFrom, ledger.logger, registry);
    },
  },
];
