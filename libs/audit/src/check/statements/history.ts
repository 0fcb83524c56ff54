import { must, type Statement } from '../statement';

export const historyKept: Statement = {
  id: 'history-kept',
  clause: '27',
  says: 'Each change keeps as many earlier passwords for comparison as the policy asks.',
  on: {
    PasswordChanged(event, past) {
      const [kept, asked] = [event.data.historySize, past.policyOf(event).historySize];
      return must(
        kept >= asked,
        `The history was cut to ${kept}, where the policy asks for ${asked}.`,
      );
    },
  },
};
