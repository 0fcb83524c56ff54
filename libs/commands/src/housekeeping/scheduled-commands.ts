import { setImmediate } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import {
  accounts,
  discardExpiredCopy,
  expiryOf,
  groups,
  inForce,
  isHeightened,
  passed,
  remindOfExpiry,
  repeatRequirementsNotice,
  systems,
  type Account,
  type AccountEvent,
  type Decision,
  type Instant,
  type PolicyHistory,
  type Replacement,
} from '@passledger/domain';
import {
  DamagedStreamError,
  Ledger,
  loadSystemsOf,
  Refused,
  serviceContext,
} from '@passledger/ledger';
import {
  dueNotices,
  dueReminders,
  dueSystemReminders,
  expiredCopies,
  idsOf,
  owedReplacement,
  Projector,
  Tables,
} from '@passledger/projections';
import { GroupPasswordReplacer } from '../groups/group-password-replacer';

/**
 * What the passing of time calls for. Projections nominate, and deciders have the last word, so
 * running it twice, or on two instances, does each thing once.
 */
@Injectable()
export class ScheduledCommands {
  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
    private readonly replacer: GroupPasswordReplacer,
  ) {}

  async run(signal?: AbortSignal): Promise<void> {
    const history = await this.ledger.policies.history();
    const version = inForce(history);
    const now = this.ledger.clock.now();
    const forAccounts = async (
      nominate: (tables: Tables) => string[],
      decide: (account: Account, now: Instant) => Decision<AccountEvent>,
    ): Promise<void> =>
      this.each(await this.projector.read(nominate), signal, (name) =>
        this.ledger.run(accounts, name, serviceContext(), { decide }),
      );

    await this.each(await this.ids(groups), signal, (name) => this.replaceIfOwed(name, history));
    await forAccounts((tables) => expiredCopies(tables, now), discardExpiredCopy);
    await this.remind((tables) => dueReminders(tables, version.policy, now), history, signal);
    await this.each(await this.ids(systems), signal, async (name) => {
      const { state: system } = await this.ledger.load(systems, name);
      if (system.status !== 'registered' || !isHeightened(system)) return;
      await this.remind(
        (tables) => dueSystemReminders(tables, system, version.policy, now),
        history,
        signal,
      );
      await forAccounts(
        (tables) => dueNotices(tables, system, version.policy, now),
        (account, at) => repeatRequirementsNotice(account, system, version, at),
      );
    });
  }

  /** Clause 25. */
  private async remind(
    nominate: (tables: Tables) => string[],
    history: PolicyHistory,
    signal?: AbortSignal,
  ): Promise<void> {
    await this.each(await this.projector.read(nominate), signal, async (name) => {
      const from = await this.ledger.load(accounts, name);
      const own = from.state.status === 'open' ? await loadSystemsOf(this.ledger, from.state) : [];
      await this.ledger.run(accounts, name, serviceContext(), {
        from,
        decide: (account, now) => remindOfExpiry(account, own, history, now),
      });
    });
  }

  /** Clause 20b. */
  private async replaceIfOwed(name: string, history: PolicyHistory): Promise<void> {
    const { state: group, now } = await this.ledger.load(groups, name);
    if (group.status !== 'open' || !group.password) return;
    const formerHashId = group.password.hashId;
    const owed = await this.projector.read((tables) => owedReplacement(tables, name, now));
    const replace = (replacement: Replacement): Promise<undefined> =>
      this.replacer.replace(serviceContext(), name, replacement);

    if (owed?.reason === 'member-erased' || owed?.reason === 'member-ended') {
      await replace({ reason: owed.reason, accountName: owed.accountName });
    } else if (owed) {
      await replace({ reason: owed.reason, formerHashId });
    } else if (passed(expiryOf(group.password, history), now)) {
      await replace({ reason: 'expired', formerHashId });
    }
  }

  private ids(aggregate: { category: string }): Promise<string[]> {
    return this.projector.read((tables) => idsOf(tables, aggregate));
  }

  /** One damaged stream must not hold up the rest. */
  private async each(
    names: readonly string[],
    signal: AbortSignal | undefined,
    act: (name: string) => Promise<unknown>,
  ): Promise<void> {
    for (const name of names) {
      if (signal?.aborted) return;
      await act(name).catch((error: unknown) => {
        if (!(error instanceof DamagedStreamError || error instanceof Refused)) throw error;
      });
      await setImmediate();
    }
  }
}
