import { HOUR } from '@passledger/domain';
import { counted, span } from '../../words';
import type { AuditEvent } from '../audit-event';
import { hadExpired, rulesOver } from '../deadlines';
import type { ReplayState } from '../state';
import type { ChosenPassword } from '../state/password';
import { breach, KEPT, note, type Statement } from '../statement';

/** A stricter standard that the old password may have fallen short of, if there was one. */
function stricterStandard(
  chosen: ChosenPassword,
  event: AuditEvent<'PasswordChanged'>,
  state: ReplayState,
): string | undefined {
  const { roles = [], systems = [] } = state.of(event);
  if (roles.length > 0) return 'the standard for staff';
  if (chosen.graceEndsAt) return 'the standard when it was imported';
  if (rulesOver(chosen, event, state) !== state.policyOf({ data: chosen })) return 'an amendment';
  const system = systems.find(({ name }) => state.systems.get(name)?.everHeightened);
  return system && `the requirements of ${system.name}`;
}

/** Why the minimum age did not bind this change, if the log gives a reason. */
export function exemptionFromMinimumAge(
  chosen: ChosenPassword,
  event: AuditEvent<'PasswordChanged'>,
  state: ReplayState,
): string | undefined {
  if (chosen.reportedByOwner) return 'Its owner had reported it as compromised.';
  if (chosen.demanded) return 'An earlier event had demanded the change.';
  if (hadExpired(chosen, event, state)) return 'It had expired.';
  const standard = event.data.demanded && stricterStandard(chosen, event, state);
  if (!standard) return undefined;
  return `The service demanded it. The old one may have fallen short of ${standard}, which the log cannot show.`;
}

export const minimumAge: Statement = {
  id: 'minimum-age',
  clause: '24',
  says: 'A chosen password is kept for the minimum age, unless the log shows why the service demanded a change.',
  on: {
    PasswordChanged(event, state) {
      const { chosen } = state.of(event);
      if (!chosen || chosen.at === null) return undefined;
      const { minAgeHours } = rulesOver(chosen, event, state);
      const age = event.at - chosen.at;
      if (age >= minAgeHours * HOUR || chosen.demanded || hadExpired(chosen, event, state))
        return KEPT;

      const early = `The password was changed after ${span(age)}; the minimum is ${counted(minAgeHours, 'hour')}.`;
      const excuse = exemptionFromMinimumAge(chosen, event, state);
      return excuse ? note(`${early} ${excuse}`) : breach(early);
    },
  },
};
