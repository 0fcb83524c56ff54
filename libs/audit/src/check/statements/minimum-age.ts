import { HOUR } from '@passledger/domain';
import { counted, span } from '../../words';
import { hadExpired, rulesOver } from '../deadlines';
import { breach, KEPT, type Statement } from '../statement';

export const minimumAge: Statement = {
  id: 'minimum-age',
  clause: '24',
  says: 'A chosen password is kept for the minimum age, unless the log shows why the service demanded a change.',
  on: {
    PasswordChanged(event, past) {
      const { chosen, systems = [] } = past.of(event);
      if (!chosen || chosen.at === null) return undefined;
      const { minAgeHours } = rulesOver(chosen, event, past);
      const age = event.at - chosen.at;
      if (age >= minAgeHours * HOUR || chosen.demanded || hadExpired(chosen, event, past))
        return KEPT;

      const early = `The password was changed after ${span(age)}; the minimum is ${counted(minAgeHours, 'hour')}.`;
      const system = systems.find(({ name }) => past.systems.get(name)?.everHeightened);
      if (!event.data.demanded || !system) return breach(early);
      const excuse = `The service says that the old one fell short of a system such as ${system.name}, which the log cannot show.`;
      return { outcome: 'note', detail: `${early} ${excuse}` };
    },
  },
};
