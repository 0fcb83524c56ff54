import { historyAfterChange } from '../past/password';
import { must, type Statement } from '../statement';

export const historyKept: Statement = {
  id: 'history-kept',
  clause: '27',
  says: 'Each change keeps as many earlier passwords for comparison as the policy asks, and one that its owner reported takes no place among them.',
  on: {
    PasswordChanged(event, past) {
      const [kept, places] = [event.data.historySize, past.policyOf(event).historySize];
      let asked = places;
      if (past.release >= 2) {
        for (const [index, reported] of historyAfterChange(past.of(event)).entries()) {
          if (reported && index < asked) asked += 1;
        }
      }
      return must(
        kept >= asked,
        `The history was cut to ${kept}, where the policy asks for ${asked}.`,
      );
    },
  },
};
