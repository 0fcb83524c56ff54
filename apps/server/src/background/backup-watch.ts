import { Injectable } from '@nestjs/common';
import { MINUTE } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { recordBackups } from '@passledger/maintenance';
import { DataFolder } from '@passledger/storage';
import { Background } from './background';
import type { Job } from './job';

/** Brings into the log the backups that were taken beside the service, or while it was stopped. */
@Injectable()
export class BackupWatch {
  readonly notes: Job;

  constructor(background: Background, ledger: Ledger, folder: DataFolder) {
    this.notes = background.add('backup notes', MINUTE, () => recordBackups(ledger, folder.path));
  }
}
