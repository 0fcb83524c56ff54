export interface Clause {
  readonly id: string;
  readonly title: string;
  /** What the log cannot show. If the clause has no statement, that is all of it. */
  readonly unseen?: string;
  /** Set where the statements can show a breach, but never that the clause was kept. */
  readonly mostlyUnseen?: true;
}

const BINDS_PEOPLE = 'It binds people, not software. Clause 23 checks that users acknowledged it.';
const NO_RULE = 'It sets the scope of the procedure, and no rule that an event could break.';

/** The procedure's clauses in their order, then what the policy adds to them. */
export const CLAUSES = [
  { id: '1', title: 'Commitment to security', unseen: NO_RULE },
  {
    id: '2',
    title: 'Only authorised users and devices',
    unseen: 'The log holds no network addresses and no reads.',
  },
  {
    id: '3',
    title: 'Incidents reach the security team',
    unseen: 'An incident that no one reported leaves no event.',
  },
  { id: '4', title: 'Passphrases are passwords', unseen: NO_RULE },
  { id: '5b', title: 'Suspension', unseen: 'The answers given to other systems are not events.' },
  { id: '5c', title: 'Amending the standard' },
  { id: '6', title: 'Users keep their password to themselves', unseen: BINDS_PEOPLE },
  { id: '7', title: 'No reuse on other services', unseen: BINDS_PEOPLE },
  {
    id: '8',
    title: 'Changes follow the published standard',
    unseen: 'It points to other rules: see clauses 12 and 22 to 29.',
  },
  {
    id: '9',
    title: 'Compromised passwords',
    unseen: 'That a reported password stopped opening systems: their answers are not events.',
  },
  { id: '10', title: 'Written passwords are locked away', unseen: BINDS_PEOPLE },
  {
    id: '11',
    title: 'Systems enforce the minimum',
    unseen: 'Whether a system asks this service about every password.',
  },
  { id: '12', title: 'Heightened requirements' },
  {
    id: '13',
    title: 'Length and content of a password',
    unseen: 'The log holds no password, nor anything derived from one.',
  },
  {
    id: '14',
    title: 'Issued passwords are random',
    unseen: 'The log holds no password, and randomness leaves no trace.',
  },
  {
    id: '15',
    title: 'Proof of identity before a reset',
    unseen: 'What an operator saw, and the answers given, are not in the log.',
  },
  { id: '16', title: 'Every reset is logged' },
  {
    id: '17',
    title: 'Resets have the same controls',
    unseen: 'It is about randomness, like clause 14. Clause 18 checks the copies of both kinds.',
  },
  { id: '18', title: 'One copy, given to the owner' },
  {
    id: '19',
    title: 'No disclosure to anyone else',
    unseen: 'The log cannot show who reads a mailbox or a screen.',
  },
  { id: '20', title: 'Group passwords' },
  { id: '21', title: 'The self-service portal', unseen: NO_RULE },
  { id: '22', title: 'Life of an initial password' },
  { id: '23', title: 'First sign-in' },
  { id: '24', title: 'Minimum age' },
  { id: '25', title: 'Expiry', unseen: 'The answers given to other systems are not events.' },
  {
    id: '26',
    title: 'Notice of every reset',
    unseen: 'The log shows where a notice was handed over, not that it was read.',
  },
  {
    id: '27',
    title: 'Password history',
    mostlyUnseen: true,
    unseen: 'Whether a new password differed from the old ones: the log holds neither.',
  },
  { id: '28', title: 'Temporary passwords' },
  {
    id: '29',
    title: 'After expiry',
    unseen: 'A sign-in with a chosen password, granted or not, is no event.',
  },
  {
    id: 'takeover',
    title: 'Two people for a takeover',
    unseen: 'Whose mailbox an address is, and whether two callers are one person.',
  },
  {
    id: 'factor',
    title: 'Second factors',
    unseen: 'A right code from an app or a passkey is no event, except when staff sign in.',
  },
  {
    id: 'lock',
    title: 'Guessing is stopped',
    unseen: 'A refused guess during a lock, and a guess at a name with no account, are no events.',
  },
  { id: 'log', title: 'The log itself' },
] as const satisfies readonly Clause[];

export type ClauseId = (typeof CLAUSES)[number]['id'];
