import type { Actor, Instant } from '@passledger/domain';

/** `refusal` is any other act that was refused to staff. `loss` stands for rows that are missing. */
export const ACCESS_ACTIONS = ['verification', 'sign-in', 'read', 'refusal', 'loss'] as const;
export type AccessAction = (typeof ACCESS_ACTIONS)[number];

export interface AccessRow {
  readonly occurredAt: Instant;
  /** Never a name that matches no account, because people type passwords there. */
  readonly accountName: string | null;
  readonly action: AccessAction;
  /** `ok`, the result of a verification, the code of a problem, or the cause of a loss. */
  readonly result: string;
  readonly caller: string;
  readonly callerKind: Actor['kind'];
  /** A client's id: names need not be unique. */
  readonly callerId?: string;
  readonly system: string | null;
  readonly address: string | null;
  /** The password was right, though `result` does not show it: the code was wrong, for example. */
  readonly passwordRight?: boolean;
  /** The group whose password was tried. */
  readonly group?: string;
  /** The command or query of a read, of whatever was refused, or that asked for a password. */
  readonly request?: string;
  /** How many rows were lost, if that is known. */
  readonly lost?: number;
}

export type LossCause = 'flood' | 'store-unavailable' | 'altered';

export function lossRow(occurredAt: Instant, result: LossCause, lost?: number): AccessRow {
  const caller = { caller: 'passledger', callerKind: 'service' } as const;
  const nobody = { accountName: null, system: null, address: null };
  return { occurredAt, action: 'loss', result, ...caller, ...nobody, lost };
}

/** The results that only a right password gets. */
const PROVEN = new Set([
  'ok',
  'expired',
  'change-required',
  'suspended',
  'second-factor-required',
  'minimum-age',
  'password-refused',
  'chosen-passwords-only',
]);

export function isAttempt({ action }: AccessRow): boolean {
  return action === 'verification' || action === 'sign-in';
}

/** Someone had the password, whether or not it let them in. */
export function showsPassword(row: AccessRow): boolean {
  return isAttempt(row) && (PROVEN.has(row.result) || row.passwordRight === true);
}

/** A successful sign-in or verification. An account with none for long counts as dormant. */
export function isUse(row: AccessRow): row is AccessRow & { accountName: string } {
  return isAttempt(row) && row.result === 'ok' && row.accountName !== null;
}

/** Drops a row about an erased account. Rows of its owner's acts on others lose their address. */
export function withoutErased(row: AccessRow, erased: ReadonlySet<string>): AccessRow | null {
  if (row.accountName !== null && erased.has(row.accountName)) return null;
  const isTheirs = row.callerKind === 'person' && row.address !== null && erased.has(row.caller);
  return isTheirs ? { ...row, address: null } : row;
}
