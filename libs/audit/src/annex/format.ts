import { canonicalJson, sha256 } from '@passledger/crypto';
import type { Checkpoint, Instant } from '@passledger/domain';

// "The annex" in docs/export-format.md is the specification of what follows.
export const ANNEX_FORMAT = 'passledger-audit-annex';
export const ANNEX_VERSION = 1;

/** The period that was asked for. Null leaves that end open, and `to` is exclusive. */
export interface AnnexPeriod {
  readonly from: Instant | null;
  readonly to: Instant | null;
}

/** The first line. */
export interface AnnexHeader extends AnnexPeriod {
  readonly format: typeof ANNEX_FORMAT;
  readonly version: typeof ANNEX_VERSION;
  /** The checkpoint that closes the export to which this annex belongs. */
  readonly checkpoint: Checkpoint;
  /** The key that signed that checkpoint, as PEM. */
  readonly publicKey: string;
  readonly madeAt: Instant;
}

/** An operator's free text, which an event of `stream` names as a `noteId`. */
export interface AnnexNote {
  readonly id: string;
  readonly stream: string;
  readonly text: string;
}

/** A note that an event names, and that the vault no longer has. */
export interface AbsentNote extends Omit<AnnexNote, 'text'> {
  /** `erased` is on purpose. `lost` is not: the vault's entry is missing or was altered. */
  readonly cause: 'erased' | 'lost';
}

/** An account whose rows were removed from the access record. */
export interface Erasure {
  readonly accountName: string;
  readonly erasedAt: Instant;
}

/** The fields of a row of the access record that readers rely on. A row may have more. */
export interface AnnexRow {
  readonly occurredAt: Instant;
  readonly accountName: string | null;
  readonly action: string;
  readonly result: string;
  readonly caller: string;
  readonly callerKind: string;
  readonly address: string | null;
  readonly request?: string;
  readonly lost?: number;
}

export type AnnexEntry =
  | { readonly note: AnnexNote }
  | { readonly absentNote: AbsentNote }
  | { readonly erasure: Erasure }
  | { readonly access: AnnexRow };

/** The last line. */
export interface AnnexClosing {
  /** From when the access record reached, once its last row had been read. */
  readonly accessFrom: Instant;
  readonly link: string;
  readonly signature: string;
}

/** Ties a line to all before it. The link before the header is the empty text. */
export function annexLink(previous: string, line: AnnexHeader | AnnexEntry): string {
  return sha256(previous + canonicalJson(line));
}
