import { record, refuse, type Decision } from '../decider';
import { holds, identityOf, type Actor, type Instant, type VaultId } from '../envelope';
import type { PolicyVersion } from '../policy/history';
import type { Policy } from '../policy/policy';
import { after, DAY, HOUR, passed } from '../time';
import type { AccountEvent, OnBehalfOf, Proof } from './events';
import { isIssued, isPrivileged, isShut, notOpen, type Account, type OpenAccount } from './state';

/** A generated password, already in the vault. */
export interface Generated {
  readonly hashId: VaultId;
  readonly copyId: VaultId;
}

export const LINK_GONE = refuse('link-gone', 'This link has been used, replaced or has expired.');

/** Clause 22. */
export function issueInitialPassword(
  account: Account,
  {
    hashId,
    copyId,
    actor,
    byImport,
  }: Generated & { readonly actor: Actor; readonly byImport?: true },
  { policy, version: policyVersion }: PolicyVersion,
  now: Instant,
): Decision<AccountEvent> {
  if (account.status !== 'open') return notOpen(account);
  if (isPrivileged(account) && (byImport || !holds(actor, 'admin'))) {
    return refuse(
      'forbidden',
      'Only an administrator may issue a password to a privileged account.',
    );
  }
  if (account.history.length > 0 || account.password.kind === 'revoked') {
    return refuse(
      'already-chosen',
      'The password has been chosen or revoked, so only an assisted reset can replace it.',
    );
  }
  const expiresAt = after(now, policy.initialPasswordDays * DAY);
  return record({
    type: 'InitialPasswordIssued',
    data: { hashId, copyId, expiresAt, policyVersion, ...(byImport && { byImport }) },
  });
}

/** A request by staff to act for an owner, with the proof of identity that clause 15 demands. */
export interface Assistance {
  readonly actor: Actor;
  readonly onBehalfOf: OnBehalfOf | null;
  /** For `challenge`, the answers have already been judged as an attempt. */
  readonly proof: Proof;
  /** For `supervisor`, the account of the one who vouches. It may never have been registered. */
  readonly supervisor?: Account;
}

/** Clauses 15, 16 and 28. */
export function assistedReset(
  account: Account,
  command: Assistance & Generated,
  { policy, version: policyVersion }: PolicyVersion,
  now: Instant,
): Decision<AccountEvent> {
  if (account.status !== 'open') return notOpen(account);
  const { hashId, copyId, proof, onBehalfOf } = command;
  const refusal = whyNoAssistance(account, command, policy, now);
  if (refusal) return refusal;
  const expiresAt = after(now, policy.temporaryPasswordHours * HOUR);
  const { contactId, custody } = account;
  // Whoever received the redirected mail may have set the answers, and must not keep a way in.
  const endsAnswers = proof.type !== 'challenge' && custody.answers?.redirected;
  const data = { hashId, copyId, expiresAt, proof, onBehalfOf, contactId, policyVersion };
  const keepsCount = !endsAnswers && hasTriedAnswers(command.actor, account, now);
  return record({
    type: 'AssistedResetPerformed',
    data: {
      ...data,
      ...(endsAnswers && { endsAnswers }),
      ...(keepsCount && { keeps: ['security-answers'] }),
    },
  });
}

/** Whether this actor has given wrong answers. If so, they may not clear the count of failures. */
export function hasTriedAnswers(actor: Actor, { guesses }: OpenAccount, now: Instant): boolean {
  const { inARow, locks } = guesses['security-answers'];
  return (
    identityOf(actor) in inARow ||
    locks.some(({ causedBy, until }) => causedBy === actor.name && !passed(until, now))
  );
}

export function whyNoAssistance(
  account: OpenAccount,
  request: Assistance,
  policy: Policy,
  now: Instant,
): Decision<never> | undefined {
  const { proof, supervisor } = request;
  const barred = whyBarred(account, request, policy);
  if (barred) return refuse('forbidden', barred);
  if (proof.type === 'supervisor' && proof.supervisor !== account.supervisor) {
    return refuse('proof-rejected', 'That is not the supervisor on record.');
  }
  if (
    supervisor?.status === 'erased' ||
    (supervisor?.status === 'open' && isShut(supervisor, now))
  ) {
    return refuse('proof-rejected', 'The supervisor on record is suspended or has left.');
  }
  return undefined;
}

function whyBarred(
  account: OpenAccount,
  { actor, onBehalfOf }: Assistance,
  { registrarMayReset }: Policy,
): string | undefined {
  const people = [
    actor.kind === 'person' && actor.name,
    onBehalfOf && 'accountName' in onBehalfOf && onBehalfOf.accountName,
  ];
  if (people.includes(account.accountName)) return 'No one may reset their own account.';
  if (holds(actor, 'admin')) return undefined;
  if (isPrivileged(account)) return 'Only an administrator may reset a privileged account.';
  if (account.custody.redirectedBy.includes(identityOf(actor))) {
    return 'Whoever changed the addresses of an account may not also reset it.';
  }
  if (!registrarMayReset && account.custody.registeredBy === identityOf(actor)) {
    return 'Whoever registered an account may not also reset it.';
  }
  return undefined;
}

/** Clause 18. */
export function collectIssuedPassword(
  account: Account,
  copyId: VaultId,
  now: Instant,
): Decision<AccountEvent> {
  if (account.status !== 'open' || !isIssued(account.password)) return LINK_GONE;
  if (account.password.copyId !== copyId || passed(account.password.expiresAt, now)) {
    return LINK_GONE;
  }
  return record({ type: 'IssuedPasswordCollected', data: { copyId } });
}

/** Clause 18: the copy exists only until its password expires. */
export function discardExpiredCopy(account: Account, now: Instant): Decision<AccountEvent> {
  if (account.status !== 'open' || !isIssued(account.password)) return record();
  return passed(account.password.expiresAt, now) ? record(...copyDiscarded(account)) : record();
}

/**
 * Discards an uncollected password when it expires, and when the addresses change, since its link
 * may have gone to someone other than the owner.
 */
export function copyDiscarded({ password }: OpenAccount): AccountEvent[] {
  return isIssued(password) && password.copyId
    ? [{ type: 'IssuedCopyDiscarded', data: { copyId: password.copyId } }]
    : [];
}
