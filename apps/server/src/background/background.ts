import { Injectable } from '@nestjs/common';
import { ScheduledCommands, VaultSweep } from '@passledger/commands';
import { HOUR, notificationsFor, MINUTE, type LogEvent } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { Composer, NotificationSender, Dispatcher, Mailer } from '@passledger/mail';
import { Projector } from '@passledger/projections';
import { gently } from './gently';
import { Job } from './job';
import { Leases } from './leases';

/** Events after which a scheduled command may be due at once. */
const WAKES_SCHEDULED_COMMANDS = [
  'AccessSuspended',
  'AccountErased',
  'SystemRequirementsSet',
  'PolicyAmended',
];

function callsForMail(event: LogEvent): boolean {
  return event.type === 'MailResendRequested' || notificationsFor(event).length > 0;
}

/** What follows from the log and the clock without anyone asking: projections, mail and more. */
@Injectable()
export class Background {
  /** Each job, and how long after the start it first runs. */
  private readonly firstRuns = new Map<Job, number>();

  readonly mail: Job;
  readonly scheduledCommands: Job;
  readonly sweep: Job;

  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
    private readonly leases: Leases,
    scheduledCommands: ScheduledCommands,
    sweep: VaultSweep,
    composer: Composer,
    private readonly mailer: Mailer,
  ) {
    const lease = leases.for('mail');
    const sender = new NotificationSender(ledger, projector, composer, mailer, lease);
    const dispatcher = new Dispatcher(projector, sender, lease, ledger.logger);

    this.add('projections', 1000, (signal) => projector.follow(signal));
    this.mail = this.add('mail', MINUTE, async (signal) =>
      (await dispatcher.run(signal)) ? 1000 : undefined,
    );
    this.scheduledCommands = this.add('scheduled commands', MINUTE, (signal) =>
      scheduledCommands.run(signal),
    );
    this.sweep = this.add(
      'vault sweep',
      6 * HOUR,
      gently((pause) => sweep.run(pause)),
      10 * MINUTE,
    );
  }

  /** Call it from a constructor: jobs start when the service listens. */
  add(
    title: string,
    everyMs: number,
    work: (signal: AbortSignal) => Promise<unknown>,
    firstAfterMs = 0,
  ): Job {
    const job = new Job(title, everyMs, this.ledger.logger, work);
    this.firstRuns.set(job, firstAfterMs);
    return job;
  }

  start(): void {
    this.projector.on('applied', (events) => {
      if (events.some(callsForMail)) void this.mail.wake();
      if (events.some(({ type }) => WAKES_SCHEDULED_COMMANDS.includes(type)))
        void this.scheduledCommands.wake();
    });
    for (const [job, delay] of this.firstRuns) job.wakeIn(delay);
  }

  async stop(): Promise<void> {
    await Promise.all([...this.firstRuns.keys()].map((job) => job.stop()));
    this.mailer.transport.close();
    await this.leases.releaseAll();
  }
}
