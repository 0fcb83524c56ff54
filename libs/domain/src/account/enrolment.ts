import { record, refuse, type Decision } from '../decider';
import type { Actor, Instant, VaultId } from '../envelope';
import { forgetGuesses } from '../guessing';
import type { PolicyVersion } from '../policy/history';
import { liftLock, secretsUnlockedBy } from './attempts';
import { overDailyLimit } from './daily-limits';
import type { AccountEvent, FactorKind } from './events';
import { isEnrolled } from './factors';
import { whyNoAssistance, type Assistance } from './issuing';
import { SESSION_ENDED } from './onboarding';
import { SECOND_FACTOR_REQUIRED, sessionHolds } from './signing-in';
import { notOpen, type Account, type OpenAccount } from './state';

export const MAX_PASSKEYS = 10;
export const RECOVERY_CODES = 10;

const NOT_ENROLLED = refuse('not-found', 'The account has no second factor.');

/** An owner who has just given their password again, and a second factor if they had one. */
export interface ProvenOwner {
  readonly sessionEpoch: number;
  readonly factorProven: boolean;
}

function asProvenOwner(
  account: Account,
  { sessionEpoch, factorProven }: ProvenOwner,
  now: Instant,
  decide: (account: OpenAccount) => Decision<AccountEvent>,
): Decision<AccountEvent> {
  if (!sessionHolds(account, sessionEpoch, now)) return SESSION_ENDED;
  // Another session may have enrolled the first factor since the proof was given.
  return isEnrolled(account) && !factorProven ? SECOND_FACTOR_REQUIRED : decide(account);
}

function codesIssued(codesId: VaultId, renewed: boolean, { contactId }: OpenAccount): AccountEvent {
  return {
    type: 'RecoveryCodesIssued',
    data: { codesId, count: RECOVERY_CODES, renewed, contactId },
  };
}

/** Recovery codes come with the first factor, and with each authenticator. */
export function addSecondFactor(
  account: Account,
  {
    factorId,
    kind,
    codesId,
    ...owner
  }: ProvenOwner & { factorId: VaultId; kind: FactorKind; codesId: VaultId },
  now: Instant,
): Decision<AccountEvent> {
  return asProvenOwner(account, owner, now, (open) => {
    const passkeys = open.factors.held.filter((each) => each.kind === 'passkey');
    if (kind === 'passkey' && passkeys.length >= MAX_PASSKEYS)
      return refuse('invalid-request', `An account has at most ${MAX_PASSKEYS} passkeys.`);
    const added: AccountEvent = {
      type: 'SecondFactorAdded',
      data: { factorId, kind, contactId: open.contactId },
    };
    const codes =
      kind === 'authenticator' || !isEnrolled(open) ? [codesIssued(codesId, false, open)] : [];
    return overDailyLimit(open, 'SecondFactorAdded', now) ?? record(added, ...codes);
  });
}

export function removeSecondFactor(
  account: Account,
  { factorId, ...owner }: ProvenOwner & { factorId: VaultId },
  now: Instant,
): Decision<AccountEvent> {
  return asProvenOwner(account, owner, now, ({ factors, contactId }) => {
    const kind = factors.held.find(({ id }) => id === factorId)?.kind;
    if (!kind) return refuse('not-found', 'The account has no such second factor.');
    return record({
      type: 'SecondFactorRemoved',
      data: { factorId, kind, cause: 'owner', contactId },
    });
  });
}

export function renewRecoveryCodes(
  account: Account,
  { codesId, ...owner }: ProvenOwner & { codesId: VaultId },
  now: Instant,
): Decision<AccountEvent> {
  return asProvenOwner(account, owner, now, (open) => {
    if (!isEnrolled(open)) return NOT_ENROLLED;
    return (
      overDailyLimit(open, 'RecoveryCodesIssued', now) ?? record(codesIssued(codesId, true, open))
    );
  });
}

/**
 * Staff remove the factors of someone who has lost them, on the same proof as a reset (clause 15).
 */
export function resetSecondFactor(
  account: Account,
  request: Assistance,
  { policy }: PolicyVersion,
  now: Instant,
): Decision<AccountEvent> {
  if (account.status !== 'open') return notOpen(account);
  const { proof, onBehalfOf } = request;
  return (
    whyNoAssistance(account, request, policy, now) ??
    (isEnrolled(account)
      ? record({
          type: 'SecondFactorReset',
          data: { proof, onBehalfOf, contactId: account.contactId },
        })
      : NOT_ENROLLED)
  );
}

const OPERATOR: Actor = { kind: 'operator', name: 'operator' };

/** Lets an operator remove the factors and lift the locks of an administrator who is shut out. */
export function letBackInAsOperator(account: Account, now: Instant): Decision<AccountEvent> {
  if (account.status !== 'open') return notOpen(account);
  if (!isEnrolled(account)) {
    const lift = liftLock(account, OPERATOR, now);
    return lift.events.length > 0 ? lift : NOT_ENROLLED;
  }
  const reset: AccountEvent = {
    type: 'SecondFactorReset',
    data: { proof: null, onBehalfOf: null, contactId: account.contactId },
  };
  const guesses = forgetGuesses(account.guesses, secretsUnlockedBy(reset));
  return record(reset, ...liftLock({ ...account, guesses }, OPERATOR, now).events);
}
