import { record, refuse, type Decision } from '../decider';
import type { Instant, VaultId } from '../envelope';
import { inForce, type PolicyHistory, type PolicyVersion } from '../policy/history';
import { overDailyLimit } from './daily-limits';
import type { AccountEvent } from './events';
import { sessionHolds } from './signing-in';
import type { Account } from './state';
import { pendingSteps } from './view';

export const SESSION_ENDED = refuse('invalid-credentials', 'The session has ended. Sign in again.');

/** Clause 23b. */
export function acknowledgePolicies(
  account: Account,
  sessionEpoch: number,
  { textVersion, version: policyVersion }: PolicyVersion,
  now: Instant,
): Decision<AccountEvent> {
  if (!sessionHolds(account, sessionEpoch, now)) return SESSION_ENDED;
  if (account.acknowledgedText === textVersion) return record();
  return record({ type: 'PoliciesAcknowledged', data: { textVersion, policyVersion } });
}

/** Clause 23c. */
export function setSecurityQuestions(
  account: Account,
  command: { sessionEpoch: number; questionsId: VaultId; count: number },
  policyHistory: PolicyHistory,
  now: Instant,
): Decision<AccountEvent> {
  if (!sessionHolds(account, command.sessionEpoch, now)) return SESSION_ENDED;
  const pending = pendingSteps(account, policyHistory, now);
  if (pending.length > 0 && !pending.includes('set-security-questions')) {
    return refuse('steps-pending', 'Choose a new password first.', { pending });
  }
  const { questionsId, count } = command;
  const { policy, version: policyVersion } = inForce(policyHistory);
  if (policy.securityQuestions === 0) {
    return refuse('invalid-request', 'The policy does not use security questions.');
  }
  if (count < policy.securityQuestions) {
    return refuse('invalid-request', `Set at least ${policy.securityQuestions} questions.`, {
      field: 'questions',
    });
  }
  const limited = overDailyLimit(account, 'SecurityQuestionsSet', now);
  if (limited) return limited;
  const { contactId } = account;
  return record({
    type: 'SecurityQuestionsSet',
    data: { questionsId, count, updated: pending.length === 0, contactId, policyVersion },
  });
}
