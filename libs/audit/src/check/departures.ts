import type { Instant, Policy } from '@passledger/domain';
import type { ClauseId } from './clauses';
import type { PolicyVersion } from './state';

/** The procedure's own figures. They are not taken from a preset, which could be wrong too. */
export const PROCEDURE = [
  { clause: '12', field: 'requirementsNoticeDays', bound: 'at most', procedure: 365 },
  { clause: '13', field: 'minLength', bound: 'at least', procedure: 10 },
  { clause: '13', field: 'minGroups', bound: 'at least', procedure: 3 },
  { clause: '22', field: 'initialPasswordDays', bound: 'at most', procedure: 14 },
  { clause: '23', field: 'securityQuestions', bound: 'at least', procedure: 1 },
  { clause: '24', field: 'minAgeHours', bound: 'at least', procedure: 24 },
  { clause: '25', field: 'maxAgeDays', bound: 'at most', procedure: 180 },
  { clause: '27', field: 'historySize', bound: 'at least', procedure: 5 },
  { clause: '28', field: 'temporaryPasswordHours', bound: 'at most', procedure: 24 },
] as const satisfies readonly ({ clause: ClauseId; field: keyof Policy } & Bound)[];

export type DemandedField = (typeof PROCEDURE)[number]['field'];

export const PROCEDURE_VALUES = Object.fromEntries(
  PROCEDURE.map(({ field, procedure }) => [field, procedure]),
) as Readonly<Record<DemandedField, number>>;

/** A password keeps these terms until an amendment reaches it. */
const STAY_WITH_A_PASSWORD: readonly (keyof Policy)[] = ['minLength', 'minGroups', 'maxAgeDays'];

interface Bound {
  readonly bound: 'at least' | 'at most';
  readonly procedure: number;
}

/** A policy value weaker than the procedure's. It is no breach: clause 5c allows amendments. */
export interface Departure extends Bound {
  readonly clause: ClauseId;
  readonly field: keyof Policy;
  /** Null for no limit. */
  readonly value: number | null;
  /** The version that brought it, and its author. */
  readonly version: number;
  readonly by: string;
  readonly from: Instant;
  /** Null while it is in force. */
  readonly until: Instant | null;
  /** It has ended, but passwords that were set under it have not been brought up to the procedure. */
  readonly lingers: boolean;
}

export interface PolicyVersionReport {
  readonly version: number;
  readonly by: string;
  readonly from: Instant;
  readonly until: Instant | null;
  readonly reachesExistingFrom: Instant | null;
  /** The first version lists every field. */
  readonly changes: readonly { field: string; before?: unknown; after: unknown }[];
}

function meets(value: unknown, { bound, procedure }: Bound): boolean {
  if (typeof value !== 'number') return false;
  return bound === 'at least' ? value >= procedure : value <= procedure;
}

/** Whether the policy's value of this field is weaker than the procedure's. */
export function departs(policy: Policy, field: DemandedField): boolean {
  return PROCEDURE.some((demand) => demand.field === field && !meets(policy[field], demand));
}

export function departuresOf(versions: readonly PolicyVersion[], end: number): Departure[] {
  return versions.flatMap(({ policy, by, from }, index) =>
    PROCEDURE.flatMap((demand) => {
      const { field } = demand;
      const value = policy[field];
      if (meets(value, demand) || (index > 0 && versions[index - 1]?.policy[field] === value))
        return [];
      const later = versions.slice(index + 1);
      const until = later.find((each) => each.policy[field] !== value)?.from ?? null;
      const lingers =
        until !== null &&
        STAY_WITH_A_PASSWORD.includes(field) &&
        !later.some((each) => each.reachesAt <= end && meets(each.policy[field], demand));
      return [{ ...demand, value, version: index + 1, by, from, until, lingers }];
    }),
  );
}

export function versionsOf(versions: readonly PolicyVersion[]): PolicyVersionReport[] {
  return versions.map(({ recorded, by, from, reachesExistingFrom }, index) => {
    const former: Record<string, unknown> = { ...versions[index - 1]?.policy };
    const changes = Object.entries(recorded)
      .map(([field, after]: [string, unknown]) => ({ field, before: former[field], after }))
      .filter(({ before, after }) => JSON.stringify(before) !== JSON.stringify(after));
    const until = versions[index + 1]?.from ?? null;
    return { version: index + 1, by, from, until, reachesExistingFrom, changes };
  });
}
