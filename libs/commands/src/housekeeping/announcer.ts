import { Injectable } from '@nestjs/common';
import { Hasher } from '@passledger/crypto';
import { accounts, announceDeadlines, installations, type Instant } from '@passledger/domain';
import { Ledger, serviceContext, type Consumer, type RunContext } from '@passledger/ledger';
import { dueAnnouncements, Projector } from '@passledger/projections';
import { forEachStream } from './for-each-stream';

/** After this many accounts we ask again what is due, so that a backlog delays no newer deadline. */
const BATCH = 200;

/**
 * Appends the events that announce deadlines. The read models only suggest accounts, and the decider
 * checks each stream, so instances need no lease. It runs apart from the scheduled commands, so that
 * a long round of either does not delay the other.
 */
@Injectable()
export class Announcer implements Consumer {
  readonly name = 'announcements';
  readonly everyMs = 10_000;
  readonly wakesOn = ['PolicyAmended', 'AccountDatesSet'] as const;

  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
    private readonly hasher: Hasher,
  ) {}

  async run({ signal, pause }: RunContext): Promise<void> {
    const { announcesSince: since } = (await this.ledger.load(installations, undefined)).state;
    if (!since) return;

    // An account that is still due after its turn, as one with a damaged stream is, waits for the
    // next run. Otherwise this run would never end.
    const stuck = new Set<string>();
    let tried = new Set<string>();
    while (!signal.aborted) {
      const due = await this.due(since, BATCH + stuck.size);
      if (due.every((name) => stuck.has(name))) return;
      for (const name of due) if (tried.has(name)) stuck.add(name);
      tried = new Set(due.filter((name) => !stuck.has(name)));
      await forEachStream([...tried], signal, async (name) => {
        // A backlog has the processor to itself only while no one is signing in.
        if (this.hasher.isBusy) await pause();
        await this.announce(name, since);
      });
    }
  }

  private async due(since: Instant, limit: number): Promise<string[]> {
    const { policy } = await this.ledger.policies.inForce();
    const period = { since, now: this.ledger.clock.now() };
    return this.projector.read((tables) => dueAnnouncements(tables, policy, period, limit));
  }

  private announce(name: string, since: Instant): Promise<undefined> {
    return this.ledger.run(accounts, name, serviceContext(), {
      // An amendment can move the expiry during a long run, so each decision reads the policy.
      loadRelated: () => this.ledger.policies.history(),
      decide: (account, now, history) => announceDeadlines(account, history, { since, now }),
    });
  }
}
