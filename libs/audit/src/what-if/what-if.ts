import type { Policy } from '@passledger/domain';
import { refOf, type AuditEvent } from '../check/audit-event';
import { addRemark, type Remark, type Remarks } from '../check/remarks';
import type { ReplayState } from '../check/state';
import { DIFFERENCES, differencesOf, REPLAYED, type Difference } from './comparisons';
import type { OtherPolicy } from './other-policy';

type Listed = Remark & Omit<Difference, 'kind'>;

export interface WhatIfReport {
  /** Each field that differs from some version of the real policy, with the values that it had. */
  readonly changes: readonly {
    readonly field: keyof Policy;
    readonly actual: readonly unknown[];
    readonly other: unknown;
    /** False where the log cannot show the effect, as for a password's length. */
    readonly replayed: boolean;
  }[];
  readonly differences: readonly ({
    readonly kind: Difference['kind'];
    readonly title: string;
  } & Remarks<Listed>)[];
}

/** Collects what would have differed had another policy been in force all along. */
export class WhatIf {
  private readonly differences = (Object.keys(DIFFERENCES) as Difference['kind'][]).map((kind) => ({
    kind,
    title: DIFFERENCES[kind],
    count: 0,
    listed: [] as Listed[],
  }));

  constructor(
    private readonly otherPolicy: OtherPolicy,
    private readonly limit: number,
  ) {}

  compare(event: AuditEvent, state: ReplayState): void {
    for (const { kind, ...difference } of differencesOf(event, state, this.otherPolicy)) {
      const remarks = this.differences.find((each) => each.kind === kind);
      if (remarks) addRemark(remarks, { event: refOf(event), ...difference }, this.limit);
    }
  }

  report(state: ReplayState): WhatIfReport {
    const changes = new Map<keyof Policy, WhatIfReport['changes'][number]>();
    for (const { policy } of state.policies) {
      const otherPolicy = this.otherPolicy(policy);
      for (const field of Object.keys(otherPolicy) as (keyof Policy)[]) {
        const [value, other] = [policy[field], otherPolicy[field]];
        const isSame = (each: unknown): boolean => JSON.stringify(each) === JSON.stringify(value);
        if (isSame(other)) continue;
        const before = changes.get(field)?.actual ?? [];
        const actual = before.some(isSame) ? before : [...before, value];
        changes.set(field, { field, actual, other, replayed: REPLAYED.includes(field) });
      }
    }
    return { changes: [...changes.values()], differences: this.differences };
  }
}
