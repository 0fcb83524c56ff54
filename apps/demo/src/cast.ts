import type { Role } from '@passledger/client';
import { Person } from './person';
import type { Stage } from './stage';

const GIVEN =
  'Amara Bao Chloé Dmitri Esi Farid Grace Hana Ishaan Jun Kirra Liam Mei Noor Oscar Priya Rafael'.split(
    ' ',
  );
const FAMILY =
  'Adeyemi Bianchi Chen Dubois Eriksen Fernando Gupta Haddad Ito Jensen Kowalski Lim Murphy Novak Okafor Park Rahman Silva Tuiasosopo'.split(
    ' ',
  );

export interface StaffMember {
  readonly person: Person;
  readonly role: Role;
}

const STAFF = [
  ['aokoye', 'Ada', 'Okoye', 'admin'],
  ['tnguyen', 'Thanh', 'Nguyen', 'helpdesk'],
  ['mrossi', 'Marco', 'Rossi', 'helpdesk'],
  ['lwalker', 'Lena', 'Walker', 'helpdesk'],
  ['skhan', 'Sana', 'Khan', 'security'],
  ['jberg', 'Jonas', 'Berg', 'auditor'],
] as const;

export const SUPERVISOR = STAFF[0][0];

export function inventStaff(stage: Stage): StaffMember[] {
  return STAFF.map(([accountName, givenName, familyName, role]) => ({
    person: new Person(stage, { accountName, givenName, familyName }),
    role,
  }));
}

export function inventPeople(stage: Stage, count: number, firstNumber: number): Person[] {
  return Array.from({ length: count }, (_, index) => {
    const number = firstNumber + index;
    const familyName = FAMILY[number % FAMILY.length];
    return new Person(stage, {
      accountName: `u${number}`,
      givenName: GIVEN[number % GIVEN.length],
      familyName,
      supervisor: SUPERVISOR,
      locale: familyName === 'Chen' ? 'zh-Hans' : 'en',
    });
  });
}
