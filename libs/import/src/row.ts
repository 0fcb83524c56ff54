import type { Locale } from '@passledger/domain';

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
  passwordHash?: string;
  passwordChangedAt?: string;
  /** Newest first. */
  previousPasswordHashes?: string[];
  suspended?: boolean;
  changeRequired?: boolean;
}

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

/** What a reader knows after one pass over the file. */
export interface Survey {
  rowCount: number;
  /** Headings of CSV columns that are not imported. */
  ignoredColumns: string[];
  /** LDIF entries that are not people. */
  skippedEntries: number;
  rows(): AsyncGenerator<Row>;
}

/** Ends the reading of one row. Its message never holds a value, which might be a password. */
export class RowProblem extends Error {}
