import { mailed } from '../mailed';

export const resetsMailed = mailed(
  {
    id: 'reset-mailed',
    clause: '26',
    says: 'Every reset, change of password and change of address is mailed to the owner.',
  },
  ['reset-notice', 'change-notice', 'contact-notice'],
  ({ type, subject }) => {
    if (type === 'AssistedResetPerformed') return [['reset-notice', subject]];
    if (type === 'PasswordChanged') return [['change-notice', subject]];
    return type === 'ContactChanged' && [['contact-notice', subject]];
  },
);
