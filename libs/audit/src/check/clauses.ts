export interface Clause {
  readonly title: string;
  /** What a log without secrets cannot show. With no statement beside it, the whole clause. */
  readonly unseen?: string;
  /** That is the heart of it: its statements can show a breach, but never that it was kept. */
  readonly mostlyUnseen?: true;
}

const BINDS_PEOPLE = 'It binds people, not software. Clause 23 checks that users acknowledged it.';
const NO_RULE = 'It sets the scope of the procedure, and no rule that an event could break.';

/** The procedure's clauses in their order, then what the policy adds to them. */
export const CLAUSES = [
  ['1', { title: 'Commitment to security', unseen: NO_RULE }],
  [
    '2',
    {
      title: 'Only authorised users and devices',
      unseen: 'The log holds no network addresses and no reads.',
    },
  ],
  [
    '3',
    {
      title: 'Incidents reach the security team',
      unseen: 'An incident that no one reported leaves no event.',
    },
  ],
  ['4', { title: 'Passphrases are passwords', unseen: NO_RULE }],
  ['5b', { title: 'Suspension', unseen: 'The answers given to other systems are not events.' }],
  ['5c', { title: 'Amending the standard' }],
  ['6', { title: 'Users keep their password to themselves', unseen: BINDS_PEOPLE }],
  ['7', { title: 'No reuse on other services', unseen: BINDS_PEOPLE }],
  [
    '8',
    {
      title: 'Changes follow the published standard',
      unseen: 'It points to other rules: see clauses 12 and 22 to 29.',
    },
  ],
  [
    '9',
    {
      title: 'Compromised passwords',
      unseen: 'That a reported password stopped opening systems: their answers are not events.',
    },
  ],
  ['10', { title: 'Written passwords are locked away', unseen: BINDS_PEOPLE }],
  [
    '11',
    {
      title: 'Systems enforce the minimum',
      unseen: 'Whether a system asks this service about every password.',
    },
  ],
  ['12', { title: 'Heightened requirements' }],
  [
    '13',
    {
      title: 'Length and content of a password',
      unseen: 'The log holds no password, nor anything derived from one.',
    },
  ],
  [
    '14',
    {
      title: 'Issued passwords are random',
      unseen: 'The log holds no password, and randomness leaves no trace.',
    },
  ],
  [
    '15',
    {
      title: 'Proof of identity before a reset',
      unseen: 'What an operator saw, and the answers given, are not in the log.',
    },
  ],
  ['16', { title: 'Every reset is logged' }],
  [
    '17',
    {
      title: 'Resets have the same controls',
      unseen: 'It is about randomness, like clause 14. Clause 18 checks the copies of both kinds.',
    },
  ],
  ['18', { title: 'One copy, given to the owner' }],
  [
    '19',
    {
      title: 'No disclosure to anyone else',
      unseen: 'The log cannot show who reads a mailbox or a screen.',
    },
  ],
  ['20', { title: 'Group passwords' }],
  ['21', { title: 'The self-service portal', unseen: NO_RULE }],
  ['22', { title: 'Life of an initial password' }],
  ['23', { title: 'First sign-in' }],
  ['24', { title: 'Minimum age' }],
  ['25', { title: 'Expiry', unseen: 'The answers given to other systems are not events.' }],
  [
    '26',
    {
      title: 'Notice of every reset',
      unseen: 'The log shows where a notice was handed over, not that it was read.',
    },
  ],
  [
    '27',
    {
      title: 'Password history',
      mostlyUnseen: true,
      unseen: 'Whether a new password differed from the old ones: the log holds neither.',
    },
  ],
  ['28', { title: 'Temporary passwords' }],
  [
    '29',
    {
      title: 'After expiry',
      unseen: 'A sign-in with a chosen password, granted or not, is no event.',
    },
  ],
  [
    'takeover',
    {
      title: 'Two people for a takeover',
      unseen: 'Whose mailbox an address is, and whether two callers are one person.',
    },
  ],
  [
    'factor',
    {
      title: 'Second factors',
      unseen: 'A right code from an app or a passkey is no event, except when staff sign in.',
    },
  ],
  [
    'lock',
    {
      title: 'Guessing is stopped',
      unseen:
        'A refused guess during a lock, and a guess at a name with no account, are no events.',
    },
  ],
  ['log', { title: 'The log itself' }],
] as const satisfies readonly (readonly [string, Clause])[];

export type ClauseId = (typeof CLAUSES)[number][0];
