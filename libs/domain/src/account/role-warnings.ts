import type { Role } from '../envelope';
import { grantDiscardsPassword } from './registration';
import type { OpenAccount } from './state';

export const WARNING_CODES = ['former-address', 'discards-password', 'both-roles'] as const;

/** Nothing is refused, but an administrator should know. */
export interface Warning {
  readonly code: (typeof WARNING_CODES)[number];
  readonly message: string;
}

export function warningsOfRoles(roles: readonly Role[]): Warning[] {
  const message =
    'With both provisioner and helpdesk, one caller can register an address and then reset through it, unless the policy turns registrarMayReset off.';
  return roles.includes('provisioner') && roles.includes('helpdesk')
    ? [{ code: 'both-roles', message }]
    : [];
}

export function warningsOfGrant(account: OpenAccount, roles: readonly Role[]): Warning[] {
  const warnings = warningsOfRoles(roles);
  if (grantDiscardsPassword(account, roles)) {
    const message =
      'No administrator ordered the issued password, so it is discarded. Issue another.';
    warnings.unshift({ code: 'discards-password', message });
  }
  if (account.custody.issuedTo === 'gone' && roles.some((role) => !account.roles.includes(role))) {
    const message =
      'The last issued password went to an address that the account no longer has, so someone else may hold the account. Unless you are sure of the owner, revoke the password and reset it first.';
    warnings.unshift({ code: 'former-address', message });
  }
  return warnings;
}
