import { mailed, toOwner } from '../mailed';

export const resetsMailed = mailed({
  id: 'reset-mailed',
  clause: '26',
  says: 'Every reset, and every change of password, address or security questions, is mailed to the owner.',
  notifications: {
    'reset-notice': { AssistedResetPerformed: toOwner },
    'change-notice': { PasswordChanged: toOwner },
    'contact-notice': { ContactChanged: toOwner, RecoveryAddressWithdrawn: toOwner },
    'questions-notice': { SecurityQuestionsSet: (event) => event.data.updated && toOwner(event) },
  },
});
