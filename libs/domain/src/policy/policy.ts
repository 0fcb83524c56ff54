/** Clause 13: what a password must look like. */
export interface PasswordStandard {
  readonly minLength: number;
  readonly maxLength: number;
  /** How many of the five character groups are needed; 0 for no composition rule. */
  readonly minGroups: number;
  readonly organisationName: string;
  /** Words that anyone would guess about the organisation. */
  readonly organisationWords: readonly string[];
}

/** Every number that the procedure sets. Clause numbers are those of docs/clauses.md. */
export interface Policy extends PasswordStandard {
  readonly privilegedMinLength: number;
  readonly generatedEntropyBits: number;
  /** Clause 22. */
  readonly initialPasswordDays: number;
  /** Clause 28. */
  readonly temporaryPasswordHours: number;
  /** Clause 24. */
  readonly minAgeHours: number;
  /** Clause 25; null for no periodic expiry. */
  readonly maxAgeDays: number | null;
  readonly reminderDays: readonly number[];
  /** Clause 27; counts the current password. */
  readonly historySize: number;
  /** Clause 23c; 0 for none. */
  readonly securityQuestions: number;
  /** Clause 15: whether whoever registered an address may reset through it. */
  readonly registrarMayReset: boolean;
  /** Staff roles are inactive in a session until a second factor has been used in it. */
  readonly staffSecondFactor: boolean;
  /** Failures in a row from one source. */
  readonly lockAfterFailures: number;
  /** Failures from all sources within `lockMinutes`. */
  readonly lockAllAfterFailures: number;
  readonly lockMinutes: number;
  /** Security is told of a client that fails on this many accounts within `lockMinutes`. */
  readonly alertAfterAccounts: number;
  readonly wrongAnswersPerLink: number;
  readonly recoveryLinkMinutes: number;
  readonly recoveryLinksPerDay: number;
  /** Clause 12b: how often heightened requirements are mailed again. */
  readonly requirementsNoticeDays: number;
  /** How long an imported password of unknown age lasts. */
  readonly importGraceDays: number;
  /** How to reach the help desk, for pages and mail. */
  readonly helpContact: string | null;
  /** Clauses 6, 7 and 10, in English. */
  readonly acknowledgementText: string;
  /** The same in Simplified Chinese; null shows the English text to everyone. */
  readonly acknowledgementTextZh: string | null;
}

/** What a policy means where its event does not say. */
export const POLICY_DEFAULTS = {
  registrarMayReset: true as boolean,
  staffSecondFactor: false as boolean,
  lockAllAfterFailures: 100,
  alertAfterAccounts: 20,
  wrongAnswersPerLink: 5,
  helpContact: null as string | null,
} satisfies Partial<Policy>;
