import { setImmediate } from 'node:timers/promises';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import {
  amendPolicy,
  inForce,
  policies,
  withPreset,
  type Decision,
  type Instant,
  type Policy,
  type PolicyEvent,
  type PolicyHistory,
  type PolicyVersion,
  type PresetName,
} from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';
import { countChosenPasswords, movedExpiries, Projector } from '@passledger/projections';

export interface Amendment {
  /** Applied first; `changes` then apply on top of it. */
  readonly preset?: PresetName;
  readonly changes?: Partial<Policy>;
  readonly reachesExisting: boolean;
  /** If this is left out or in the past, it is now. */
  readonly reachesExistingFrom?: Instant;
  readonly dryRun?: boolean;
}

export interface AmendmentOutcome extends PolicyVersion {
  readonly dryRun: boolean;
  readonly affected: {
    /** The chosen passwords that it reaches. Each is held to the new standard at its next use. */
    readonly accounts: number;
    readonly expiriesMoved: number;
    /** Those that expire on the very day that it reaches them. */
    readonly expiringAtOnce: number;
  };
}

@SentBy('admin')
export class AmendPolicy extends PassledgerCommand<Amendment, AmendmentOutcome> {}

@CommandHandler(AmendPolicy)
export class AmendPolicyHandler implements ICommandHandler<AmendPolicy> {
  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
  ) {}

  async execute({ context, input }: AmendPolicy): Promise<AmendmentOutcome> {
    if (input.reachesExistingFrom !== undefined && !input.reachesExisting) {
      const field = 'reachesExistingFrom';
      const detail = `${field} needs reachesExisting to be true.`;
      throw new Refused({ code: 'invalid-request', detail, field });
    }
    const decide = (history: PolicyHistory, now: Instant): Decision<PolicyEvent> => {
      const { policy: present } = inForce(history);
      const given = Object.entries<unknown>(input.changes ?? {}).filter(
        ([, value]) => value !== undefined,
      );
      const policy = {
        ...(input.preset ? withPreset(present, input.preset) : present),
        ...Object.fromEntries(given),
      };
      const reachesExistingFrom = input.reachesExisting ? (input.reachesExistingFrom ?? now) : null;
      return amendPolicy(history, { policy, reachesExistingFrom }, now);
    };

    const { state, now } = await this.ledger.load(policies);
    const { events, refusal } = decide(state, now);
    if (refusal) throw new Refused(refusal);
    const amended = events.reduce(
      (history, event) =>
        policies.evolve(history, { ...event, occurredAt: now, actor: context.actor }),
      state,
    );
    const affected = await reachOf(this.projector, amended);
    if (input.dryRun) return { ...inForce(amended), dryRun: true, affected };

    return this.ledger.run(policies, undefined, context, {
      decide,
      reply: (loaded) => ({ ...inForce(loaded.state), dryRun: false, affected }),
    });
  }
}

async function reachOf(
  projector: Projector,
  history: PolicyHistory,
): Promise<AmendmentOutcome['affected']> {
  const { reachesExistingFrom } = inForce(history);
  const reach = { accounts: 0, expiriesMoved: 0, expiringAtOnce: 0 };
  if (reachesExistingFrom === null) return reach;
  reach.accounts = await projector.read((tables) =>
    countChosenPasswords(tables, reachesExistingFrom),
  );
  // This visits every password, so sign-ins are served between its pages.
  for (let next: string | undefined = ''; next !== undefined;) {
    const after: string = next;
    const page = await projector.read((tables) => movedExpiries(tables, history, after));
    reach.expiriesMoved += page.moved.length;
    reach.expiringAtOnce += page.moved.filter(
      ({ amended }) => amended === reachesExistingFrom,
    ).length;
    next = page.next;
    await setImmediate();
  }
  return reach;
}
