import { canonicalJson, sha256 } from '@passledger/crypto';
import type { Checkpoint, Damage, DomainEvent, Envelope } from '@passledger/domain';

// docs/export-format.md is the specification of what follows.
export const FORMAT = 'passledger-audit-export';
export const FIRST_VERSION = 1;
/** Used only after a rotation of the log's keys, which a version 1 verifier would call forgery. */
export const ROTATED_VERSION = 2;
export const MAX_LINE_LENGTH = 1024 * 1024;

/** The first line. */
export interface Header {
  readonly format: typeof FORMAT;
  readonly version: typeof FIRST_VERSION | typeof ROTATED_VERSION;
  readonly installationId: string;
}

export type EventLine = DomainEvent &
  Envelope & {
    readonly position: number;
    readonly hash: string;
    /** Ties the line to all before it in this file. */
    readonly link: string;
    /** What the service found wrong with the event. */
    readonly damage?: Damage['fault'];
  };

/** The last line. Its own signature keeps a file from being cut back to an older checkpoint. */
export interface Closing {
  readonly checkpoint: Checkpoint;
  readonly link: string;
  readonly signature: string;
}

/** The last line for a damaged log, which the service does not sign. */
export interface DamagedClosing {
  readonly checkpoint: null;
  readonly damage: Damage;
}

export function firstLink(header: Header): string {
  return sha256(canonicalJson(header));
}

export function nextLink(
  link: string,
  { hash, position }: Pick<EventLine, 'hash' | 'position'>,
): string {
  return sha256(`${link}${hash}${position}`);
}
