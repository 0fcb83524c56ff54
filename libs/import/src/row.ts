import type { Locale, Posix } from '@passledger/domain';

/** An account as `POST /v1/imports` takes it. */
export interface ImportedAccount {
  accountName: string;
  email: string;
  givenName?: string;
  familyName?: string;
  recoveryEmail?: string;
  supervisor?: string;
  publicFacts?: string[];
  locale?: Locale;
  entryUuid?: string;
  posix?: Posix;
  startsAt?: string;
  endsAt?: string;
  passwordHash?: string;
  passwordChangedAt?: string;
  passwordExpiresAt?: string;
  /** Newest first. */
  previousPasswordHashes?: string[];
  suspended?: boolean;
  changeRequired?: boolean;
}

/** The fields for which a row's silence can mean "none". */
export type CoveredField =
  | 'givenName'
  | 'familyName'
  | 'recoveryEmail'
  | 'supervisor'
  | 'publicFacts'
  | 'startsAt'
  | 'endsAt'
  | 'suspended';

export interface AccountRow {
  line: number;
  account: ImportedAccount;
  /** What of the row had to be left behind. */
  warning?: string;
}

export interface BadRow {
  line: number;
  accountName?: string;
  problem: string;
}

/** A CSV record or an LDIF entry, with the line on which it starts. */
export type Row = AccountRow | BadRow;

export interface ClosedRow {
  line: number;
  accountName: string;
}

/** What is known after one pass over the file. */
export interface Survey {
  rowCount: number;
  /** The headings or attributes that are not imported. */
  ignoredColumns: string[];
  /** Entries that are not people, or are deleted. */
  skippedEntries: number;
  /** How many of those are deleted. */
  deletedEntries: number;
  /** What the file is able to say. An update removes or lifts nothing else. */
  covers: CoveredField[];
  /** About the file as a whole. */
  warnings: string[];
  rows(): AsyncGenerator<Row>;
  /** Every entry that is deleted, disabled or ended, whether or not it makes a good row. */
  closedRows(): AsyncGenerator<ClosedRow>;
}

/** Ends the reading of one row. Its message never holds a value, which might be a password. */
export class RowProblem extends Error {}
