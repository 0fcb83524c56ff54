import { record, type Aggregate, type Decision } from '../decider';
import { defineEvent, type EventOf } from '../envelope';

export interface Damage {
  readonly stream: string;
  readonly revision: number;
  /** `seal`: forged or edited. `chain`: removed or reordered. `checkpoint`: the log contradicts one. */
  readonly fault: 'seal' | 'chain' | 'checkpoint';
}

export const ALARM_EVENTS = {
  IntegrityAlarmRaised: defineEvent<Damage>(),
};
export type AlarmEvent = EventOf<typeof ALARM_EVENTS>;

/** Each damaged stream has a stream of alarms. Its state is the revisions already reported. */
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
