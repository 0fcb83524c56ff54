import { historyAfterChange } from '../state/password';
import { must, type Statement } from '../statement';

export const historyKept: Statement = {
  id: 'history-kept',
  clause: '27',
  says: 'Each change keeps as many earlier passwords for comparison as the policy asks, and one that its owner reported takes no place among them.',
  on: {
    PasswordChanged(event, state) {
      const [kept, places] = [event.data.historySize, state.policyOf(event).historySize];
      const history = state.release >= 2 ? historyAfterChange(state.of(event)) : [];
      const needed = history.reduce(
        (count, reported, index) => (reported && index < count ? count + 1 : count),
        places,
      );
      const asked = Math.max(places, Math.min(needed, history.length));
      return must(
        kept >= asked,
        `The history was cut to ${kept}, where the policy asks for ${asked}.`,
      );
    },
  },
};
