import { HOUR } from '@passledger/domain';
import { moment, span } from '../../words';
import { timeOf, type AuditEvent } from '../audit-event';
import type { ClauseId } from '../clauses';
import { rulesOver } from '../deadlines';
import { PROCEDURE_VALUES } from '../departures';
import type { ReplayState } from '../state';
import { exemptionFromMinimumAge } from '../statements/minimum-age';
import type { Detector } from './allowed';

/** A way round a clause that the service offers under any policy. */
export interface Exemption {
  readonly id: string;
  readonly clause: ClauseId;
  readonly title: string;
  readonly on: Detector;
}

/** Whether an age is below the policy's minimum, or below the procedure's if that is higher. */
function isEarly(age: number, { minAgeHours }: { minAgeHours: number }): boolean {
  return age < Math.max(minAgeHours, PROCEDURE_VALUES.minAgeHours) * HOUR;
}

function endedEarly(event: AuditEvent, state: ReplayState, how: string): string | false {
  const { chosen } = state.of(event);
  if (!chosen || chosen.at === null) return false;
  const age = event.at - chosen.at;
  return (
    isEarly(age, state.policyOf({ data: chosen })) &&
    `${event.actor.name} ${how} the password after ${span(age)}, so a new one could be chosen at once.`
  );
}

export const EXEMPTIONS: readonly Exemption[] = [
  {
    id: 'import-grace',
    clause: '13',
    title: 'Imported passwords that were accepted for a time, though below the standard',
    on: {
      ImportedPasswordFellShort: ({ data }) =>
        `It could be kept until ${moment(data.graceEndsAt)} at the latest.`,
    },
  },
  {
    id: 'early-change',
    clause: '24',
    title: 'Changes that were exempt from the minimum age',
    on: {
      PasswordChanged(event, state) {
        const { chosen } = state.of(event);
        if (!chosen) return false;
        const age = event.at - (chosen.at ?? timeOf(chosen.since.occurredAt));
        if (!isEarly(age, rulesOver(chosen, event, state))) return false;
        if (chosen.at === null) return 'The old password was imported, and its age is unknown.';
        const why = exemptionFromMinimumAge(chosen, event, state);
        return why && `The password was changed after ${span(age)}. ${why}`;
      },
    },
  },
  {
    id: 'early-reset',
    clause: '24',
    title: 'Resets and revocations within the minimum age',
    on: {
      AssistedResetPerformed: (event, state) => endedEarly(event, state, 'reset'),
      CompromiseReported: (event, state) =>
        event.data.revoked && endedEarly(event, state, 'revoked'),
    },
  },
];
