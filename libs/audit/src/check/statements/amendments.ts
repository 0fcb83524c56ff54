import { moment } from '../../words';
import { LEEWAY, timeOf, type AuditEvent } from '../audit-event';
import { MAX_DELAY } from '../background-work';
import type { ReplayState } from '../state';
import { breach, KEPT, must, type Finding, type Statement } from '../statement';

export const policyInForce: Statement = {
  id: 'policy-in-force',
  clause: '5c',
  says: 'Every decision was made under the policy version in force at the time.',
  onAny({ data, at, actor }, { policies }) {
    if (!('policyVersion' in data)) return undefined;
    const version = data.policyVersion;
    if (!policies[version - 1]) return breach(`Policy version ${version} had not been adopted.`);
    const replacedAt = policies[version]?.at ?? Infinity;
    // The service reads the policy once for a whole round of reminders.
    return at <= replacedAt + (actor.kind === 'service' ? MAX_DELAY : LEEWAY)
      ? KEPT
      : breach(`Policy version ${version} had been replaced at ${moment(replacedAt)}.`);
  },
};

function inOrder(
  { data, at }: AuditEvent<'PolicyAdopted' | 'PolicyAmended'>,
  state: ReplayState,
): Finding {
  const due = state.policies.length + 1;
  if (data.version !== due) return breach(`It is version ${data.version}, where ${due} was due.`);
  return must(timeOf(data.reachesExistingFrom) >= at, 'It reaches back to before it was made.');
}

export const amendmentsInOrder: Statement = {
  id: 'amendments-in-order',
  clause: '5c',
  says: 'Policy versions follow one another, and none changes the past.',
  on: { PolicyAdopted: inOrder, PolicyAmended: inOrder },
};
