import { DAY, HOUR, type Policy } from '@passledger/domain';
import { counted, moment, span } from '../../words';
import { timeOf, type AuditEvent } from '../audit-event';
import { hadExpired, lifetimeOf, rulesOver } from '../deadlines';
import { departs, PROCEDURE_VALUES as PROCEDURE, type DemandedField } from '../departures';
import type { ReplayState } from '../state';
import type { IssuedPassword } from '../state/password';
import type { ByType } from '../statement';
import { exemptionFromMinimumAge } from '../statements/minimum-age';

/** For each type of event, says what it did that only a weaker value of one field permits. */
export type Detector = ByType<string | false | undefined>;

type Expiring = AuditEvent<'PasswordChanged' | 'PasswordImported' | 'GroupPasswordGenerated'>;

const UNSEEN = 'The log cannot show whether it made use of that.';
const LONGEST_LIFE = PROCEDURE.maxAgeDays * DAY;

function chosenUnder(field: 'minLength' | 'minGroups', unit: string): Detector {
  return {
    PasswordChanged(event, state) {
      const policy = state.policyOf(event);
      return (
        departs(policy, field) &&
        `The new password needed only ${counted(policy[field], unit)}. ${UNSEEN}`
      );
    },
  };
}

function issuedForLonger(kind: IssuedPassword['kind']): Detector {
  const limit = lifetimeOf(kind, PROCEDURE);
  const isLonger = (policy: Policy): boolean => lifetimeOf(kind, policy) > limit;
  const issue = (
    event: AuditEvent<'InitialPasswordIssued' | 'AssistedResetPerformed'>,
    state: ReplayState,
  ): string | false =>
    isLonger(state.policyOf(event)) &&
    `The ${kind} password was valid until ${moment(event.data.expiresAt)}.`;
  const use = (event: AuditEvent, state: ReplayState): string | false => {
    const { issued } = state.of(event);
    return (
      issued?.kind === kind &&
      event.at >= issued.at + limit &&
      event.at < timeOf(issued.expiresAt) &&
      isLonger(state.policyOf({ data: issued })) &&
      `The ${kind} password was used, though it should have expired at ${moment(issued.at + limit)}.`
    );
  };
  return {
    [kind === 'initial' ? 'InitialPasswordIssued' : 'AssistedResetPerformed']: issue,
    IssuedPasswordCollected: use,
    IssuedPasswordUsed: use,
    PasswordChanged: use,
  };
}

function livesLonger(event: Expiring, state: ReplayState): string | false {
  const { expiresAt } = event.data;
  const setAt = event.type === 'PasswordImported' ? event.data.setAt : null;
  return (
    departs(state.policyOf(event), 'maxAgeDays') &&
    timeOf(expiresAt) > timeOf(setAt ?? event.occurredAt) + LONGEST_LIFE &&
    (expiresAt === null
      ? 'The new password was given no expiry.'
      : `The new password was valid until ${moment(expiresAt)}.`)
  );
}

function livedLonger(event: AuditEvent<'PasswordChanged'>, state: ReplayState): string | false {
  const { chosen } = state.of(event);
  if (!chosen || chosen.at === null || event.at - chosen.at < LONGEST_LIFE) return false;
  const wasWeaker = state.policies
    .slice(chosen.policyVersion - 1)
    .some(({ policy }) => departs(policy, 'maxAgeDays'));
  return (
    wasWeaker &&
    !hadExpired(chosen, event, state) &&
    `The old password was still valid after ${span(event.at - chosen.at)}.`
  );
}

/** An event that broke even the weaker policy is not listed here, since it is a breach. */
export const ALLOWED: Readonly<Record<DemandedField, Detector>> = {
  requirementsNoticeDays: {
    RequirementsNoticeDue(event, state) {
      const last = state.of(event).systems?.find(({ name }) => name === event.data.system);
      const gap = last ? event.at - timeOf(last.since.occurredAt) : 0;
      return (
        gap > PROCEDURE.requirementsNoticeDays * DAY &&
        !state.everyPolicyAt(event.at, (policy) => !departs(policy, 'requirementsNoticeDays')) &&
        `The notice came after ${span(gap)}.`
      );
    },
  },
  minLength: chosenUnder('minLength', 'character'),
  minGroups: chosenUnder('minGroups', 'character group'),
  initialPasswordDays: issuedForLonger('initial'),
  securityQuestions: {
    PasswordChanged(event, state) {
      if (!departs(state.policyOf(event), 'securityQuestions')) return false;
      if (event.data.recovery?.answered === false)
        return 'The password was recovered without security answers.';
      const { issued, answers } = state.of(event);
      return issued && !answers && 'The password was chosen without setting security questions.';
    },
  },
  minAgeHours: {
    PasswordChanged(event, state) {
      const { chosen } = state.of(event);
      if (!chosen || chosen.at === null) return false;
      const age = event.at - chosen.at;
      return (
        age < PROCEDURE.minAgeHours * HOUR &&
        age >= rulesOver(chosen, event, state).minAgeHours * HOUR &&
        !exemptionFromMinimumAge(chosen, event, state) &&
        `The password was changed after ${span(age)}.`
      );
    },
  },
  maxAgeDays: {
    PasswordChanged: (event, state) =>
      [livedLonger(event, state), livesLonger(event, state)].filter(Boolean).join(' '),
    PasswordImported: livesLonger,
    GroupPasswordGenerated: livesLonger,
    // This moves many expiry dates, and leaves no event in the accounts' own streams.
    PolicyAmended: ({ data: { policy, reachesExistingFrom } }) =>
      reachesExistingFrom !== null &&
      departs(policy, 'maxAgeDays') &&
      `Existing passwords came under the weaker limit from ${moment(reachesExistingFrom)}.`,
  },
  historySize: {
    PasswordChanged(event, state) {
      const policy = state.policyOf(event);
      return (
        departs(policy, 'historySize') &&
        state.of(event).history &&
        `The new password had to differ from only ${counted(policy.historySize, 'earlier one')}. ${UNSEEN}`
      );
    },
  },
  temporaryPasswordHours: issuedForLonger('temporary'),
};
