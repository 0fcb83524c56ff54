import { record, type Aggregate, type Decision } from '../decider';
import type { Fact } from '../envelope';

export interface Damage {
  readonly stream: string;
  readonly revision: number;
  /** `seal`: forged or edited. `chain`: removed or reordered. `checkpoint`: the log contradicts one. */
  readonly fault: 'seal' | 'chain' | 'checkpoint';
}

export type AlarmEvent = Fact<'IntegrityAlarmRaised', Damage>;

/** One stream of alarms for each damaged stream: the revisions already reported. */
export const alarms: Aggregate<readonly number[], AlarmEvent> = {
  category: 'alarm',
  initial: [],
  evolve: (reported, event) => [...reported, event.data.revision],
  secretsOf: () => [],
};

export function raiseAlarm(reported: readonly number[], data: Damage): Decision<AlarmEvent> {
  return reported.includes(data.revision)
    ? record()
    : record({ type: 'IntegrityAlarmRaised', data });
}
