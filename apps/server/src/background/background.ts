import { hostname } from 'node:os';
import { Inject, Injectable } from '@nestjs/common';
import { AccessRecord } from '@passledger/access-record';
import { LogSigner } from '@passledger/audit';
import {
  Announcer,
  GroupPasswordConsumer,
  ScheduledCommands,
  VaultSweep,
} from '@passledger/commands';
import { sha256 } from '@passledger/crypto';
import { DAY, MINUTE } from '@passledger/domain';
import { ConsumerRunner, Ledger, LivenessProbe, type Job } from '@passledger/ledger';
import { Composer, Dispatcher, Mailer, NotificationSender } from '@passledger/mail';
import { recordBackups } from '@passledger/maintenance';
import { AccessUpkeep, Projector } from '@passledger/projections';
import { DataFolder } from '@passledger/storage';
import { WebhookDispatcher, WebhookSender } from '@passledger/webhooks';
import { SETTINGS, type Settings } from '../settings';

/** Lists all the work that the service does without being asked. */
@Injectable()
export class Background {
  readonly mail: Job;
  readonly webhooks: Job;
  readonly scheduledCommands: Job;
  readonly announcements: Job;
  readonly sweep: Job;
  readonly accessUpkeep: Job;
  readonly backupNotes: Job;
  readonly integritySweep: Job;
  readonly checkpoints: Job;

  constructor(
    readonly runner: ConsumerRunner,
    ledger: Ledger,
    projector: Projector,
    composer: Composer,
    mailer: Mailer,
    webhookSender: WebhookSender,
    groupPasswords: GroupPasswordConsumer,
    scheduledCommands: ScheduledCommands,
    announcer: Announcer,
    sweep: VaultSweep,
    accessRecord: AccessRecord,
    accessUpkeep: AccessUpkeep,
    logSigner: LogSigner,
    folder: DataFolder,
    @Inject(SETTINGS) settings: Settings,
  ) {
    runner.add({
      name: 'projections',
      everyMs: 1000,
      run: ({ signal }) => projector.follow(signal),
    });

    const mailLease = runner.lease('mail');
    const sender = new NotificationSender(ledger, projector, composer, mailer, mailLease);
    this.mail = runner.add(new Dispatcher(projector, sender, mailLease, ledger.logger));
    this.webhooks = runner.add(new WebhookDispatcher(runner, ledger, projector, webhookSender));
    runner.add(groupPasswords);
    this.scheduledCommands = runner.add(scheduledCommands);
    this.announcements = runner.add(announcer);
    this.sweep = runner.add(sweep);

    // A crash can lose one interval's rows, and other instances see them that much later.
    runner.add({ name: 'access record', everyMs: 1000, run: () => accessRecord.flush() });
    this.accessUpkeep = runner.add({
      name: 'access upkeep',
      wakesOn: ['AccountErased'],
      everyMs: 5 * MINUTE,
      firstAfterMs: 10_000,
      run: ({ pause }) => accessUpkeep.run(pause),
    });

    this.backupNotes = runner.add({
      name: 'backup notes',
      everyMs: MINUTE,
      run: () => recordBackups(ledger, folder.path),
    });

    this.integritySweep = runner.add({
      name: 'integrity sweep',
      everyMs: DAY,
      run: async ({ pause }) => {
        await logSigner.sweep(pause);
      },
    });
    const checkpointLease = runner.lease('checkpoints');
    this.checkpoints = runner.add({
      name: 'checkpoints',
      everyMs: 5 * MINUTE,
      firstAfterMs: 5 * MINUTE,
      run: async ({ pause }) => {
        await logSigner.checkpoint(() => checkpointLease.hold(), pause);
      },
    });

    // On a shared store, a key rotation probes for running instances, and each has to answer.
    if (settings.storeUrl) {
      const instance = sha256(`${hostname()} ${folder.path}`).slice(0, 16);
      const probe = new LivenessProbe(ledger.vault, runner.lease(LivenessProbe.jobOf(instance)));
      runner.add({ name: 'presence', everyMs: 5000, run: () => probe.answer() });
    }
  }
}
