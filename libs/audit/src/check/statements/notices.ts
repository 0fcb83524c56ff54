import { mailed } from '../mailed';

export const resetsMailed = mailed(
  {
    id: 'reset-mailed',
    clause: '26',
    says: 'Every reset, and every change of password, address or security questions, is mailed to the owner.',
  },
  ['reset-notice', 'change-notice', 'contact-notice', 'questions-notice'],
  (event) => {
    const { type, subject } = event;
    if (event.type === 'SecurityQuestionsSet')
      return event.data.updated && [['questions-notice', subject]];
    if (type === 'AssistedResetPerformed') return [['reset-notice', subject]];
    if (type === 'PasswordChanged') return [['change-notice', subject]];
    return (
      (type === 'ContactChanged' || type === 'RecoveryAddressWithdrawn') && [
        ['contact-notice', subject],
      ]
    );
  },
);
