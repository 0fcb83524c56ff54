import { Injectable } from '@nestjs/common';
import {
  accounts,
  discardExpiredCopy,
  groups,
  inForce,
  isHeightened,
  MINUTE,
  remindOfExpiry,
  repeatRequirementsNotice,
  systems,
  type Account,
  type AccountEvent,
  type Decision,
  type Instant,
} from '@passledger/domain';
import {
  Ledger,
  loadSystemsOf,
  serviceContext,
  type Consumer,
  type RunContext,
} from '@passledger/ledger';
import {
  dueNotices,
  dueReminders,
  dueSystemReminders,
  expiredCopies,
  idsOf,
  Projector,
  Tables,
} from '@passledger/projections';
import { GroupPasswordReplacer } from '../groups/group-password-replacer';
import { forEachStream } from './for-each-stream';

/**
 * Runs the commands that the passing of time calls for. Read models only suggest candidates, and
 * each decider checks its own stream. So a second run, or a second instance, repeats nothing.
 */
@Injectable()
export class ScheduledCommands implements Consumer {
  readonly name = 'scheduled commands';
  readonly everyMs = MINUTE;
  readonly wakesOn = ['PolicyAmended', 'SystemRequirementsSet'] as const;

  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
    private readonly replacer: GroupPasswordReplacer,
  ) {}

  async run({ signal }: RunContext): Promise<void> {
    const history = await this.ledger.policies.history();
    const version = inForce(history);
    const { policy } = version;
    const now = this.ledger.clock.now();

    const forEach = async (
      candidates: (tables: Tables) => string[],
      act: (name: string) => Promise<unknown>,
    ): Promise<void> => forEachStream(await this.projector.read(candidates), signal, act);
    const command =
      (decide: (account: Account, now: Instant) => Decision<AccountEvent>) => (name: string) =>
        this.ledger.run(accounts, name, serviceContext(), { decide });
    // Clause 25.
    const remind = async (name: string): Promise<void> => {
      const from = await this.ledger.load(accounts, name);
      const own = from.state.status === 'open' ? await loadSystemsOf(this.ledger, from.state) : [];
      await this.ledger.run(accounts, name, serviceContext(), {
        from,
        decide: (account, at) => remindOfExpiry(account, own, history, at),
      });
    };
    const notifyUsersOf = async (name: string): Promise<void> => {
      const { state: system } = await this.ledger.load(systems, name);
      if (system.status !== 'registered' || !isHeightened(system)) return;
      await forEach((tables) => dueSystemReminders(tables, system, policy, now), remind);
      await forEach(
        (tables) => dueNotices(tables, system, policy, now),
        command((account, at) => repeatRequirementsNotice(account, system, version, at)),
      );
    };

    await forEach(
      (tables) => idsOf(tables, groups),
      (name) => this.replacer.replaceIfDue(name),
    );
    await forEach((tables) => expiredCopies(tables, now), command(discardExpiredCopy));
    await forEach((tables) => dueReminders(tables, policy, now), remind);
    await forEach((tables) => idsOf(tables, systems), notifyUsersOf);
  }
}
