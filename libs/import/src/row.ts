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

/** The fields that an update may clear when a row leaves them empty. */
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
  /** Says which parts of the row were left out. */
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
  /** The fields that this file can express. An update clears no other field. */
  covers: CoveredField[];
  /** Warnings about the file as a whole. */
  warnings: string[];
  rows(): AsyncGenerator<Row>;
  /** Every entry that is deleted, disabled or ended, whether or not it makes a good row. */
  closedRows(): AsyncGenerator<ClosedRow>;
}

/** Ends the reading of one row. Its message never holds a value, which might be a password. */
export class RowProblem extends Error {}
