import type { PasswordStandard } from '@passledger/domain';

export const STANDARD: PasswordStandard = {
  minLength: 10,
  maxLength: 256,
  minGroups: 3,
  organisationName: 'Australian National University',
  organisationWords: ['ANU', 'Canberra', 'Acton'],
};
