import { setImmediate } from 'node:timers/promises';
import { QueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import {
  after,
  DAY,
  inForce,
  setSystemRequirements,
  systems,
  type Instant,
  type Requirements,
} from '@passledger/domain';
import { Refused } from '@passledger/ledger';
import type { Tables } from '@passledger/projections';
import { ReadModelHandler } from '../read-model-handler';

/** Counting this many accounts takes a few milliseconds, and then other requests get their turn. */
const STRETCH = 2000;

export interface RequirementsPreview {
  /** Those whom the system lets in today, as far as is known without their passwords. */
  readonly accounts: number;
  /** Of those, how many have a password that would be too old. */
  readonly tooOld: number;
  readonly withoutSecondFactor: number;
  /**
   * `atLeast` counts those two, each person once. Nothing stored tells a password's length or
   * groups, so when the proposal raises either, `atMost` is everyone.
   */
  readonly shutOut: { readonly atLeast: number; readonly atMost: number };
}

/** Changes nothing, and refuses what setting these requirements would refuse. */
@SentBy('system-owner')
export class PreviewRequirements extends PassledgerQuery<
  { name: string; requirements: Requirements },
  RequirementsPreview
> {}

@QueryHandler(PreviewRequirements)
export class PreviewRequirementsHandler extends ReadModelHandler<PreviewRequirements> {
  async execute({ context: { actor }, input }: PreviewRequirements): Promise<RequirementsPreview> {
    const { name, requirements: proposed } = input;
    const { state: system, now } = await this.ledger.load(systems, name);
    const policy = inForce(await this.ledger.policies.history());
    const { refusal } = setSystemRequirements(system, { actor, requirements: proposed }, policy);
    if (refusal) throw new Refused(refusal);
    const present = system.status === 'registered' ? system.requirements : {};

    const sums = { accounts: 0, tooOld: 0, withoutSecondFactor: 0, either: 0 };
    for (let past: string | null = ''; past !== null;) {
      const question: Question = { system: name, past, present, proposed, now };
      const { last, ...counts } = await this.projector.read((tables) => count(tables, question));
      for (const key of Object.keys(sums) as (keyof typeof sums)[]) sums[key] += counts[key];
      past = last;
      await setImmediate();
    }
    const { either, ...known } = sums;
    const raisesShape = (['minLength', 'minGroups'] as const).some(
      (field) => (proposed[field] ?? 0) > (present[field] ?? 0),
    );
    return { ...known, shutOut: { atLeast: either, atMost: raisesShape ? sums.accounts : either } };
  }
}

interface Question {
  readonly system: string;
  /** The last account that has been counted. */
  readonly past: string;
  readonly present: Requirements;
  readonly proposed: Requirements;
  readonly now: Instant;
}

type Counts = Record<'accounts' | 'tooOld' | 'withoutSecondFactor' | 'either', number> & {
  last: string | null;
};

function count(tables: Tables, { system, past, present, proposed, now }: Question): Counts {
  const oldest = ({ maxAgeDays }: Requirements): Instant | null =>
    maxAgeDays === undefined ? null : after(now, -maxAgeDays * DAY);
  return tables.one<Counts>(
    `WITH stretch AS (
       SELECT account FROM system_access WHERE system = @system AND account > @past
       ORDER BY account LIMIT ${STRETCH}
     ), let_in AS (
       SELECT (set_at <= @proposedOldest) IS TRUE AS old,
              @proposedFactor AND name NOT IN (SELECT account FROM second_factors) AS bare
       FROM stretch CROSS JOIN expiry USING (account) CROSS JOIN accounts ON name = account
       WHERE state = 'active' AND NOT suspended
         AND (expires_at <= @now OR starts_at > @now OR ends_at <= @now) IS NOT TRUE
         AND (set_at <= @presentOldest) IS NOT TRUE
         AND (NOT @presentFactor OR name IN (SELECT account FROM second_factors))
         AND NOT EXISTS (SELECT 1 FROM system_suspensions WHERE account = name AND system = @system)
     )
     SELECT count(*) AS accounts, total(old) AS tooOld, total(bare) AS withoutSecondFactor,
            total(old OR bare) AS either, (SELECT max(account) FROM stretch) AS last
     FROM let_in`,
    {
      system,
      past,
      now,
      presentOldest: oldest(present),
      proposedOldest: oldest(proposed),
      presentFactor: Number(present.secondFactor ?? false),
      proposedFactor: Number(proposed.secondFactor ?? false),
    },
  );
}
