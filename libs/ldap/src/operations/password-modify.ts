import { refusalOf } from '@passledger/bus';
import { ModifyPassword } from '@passledger/commands';
import { canonicalName, type Refusal, type ViolationCode } from '@passledger/domain';
import { textOf } from '../protocol/ber';
import type { PasswordModify } from '../protocol/requests';
import { LdapError, SUCCESS, type PolicyError, type Result } from '../protocol/results';
import type { Session } from '../session';
import type { TreeNode } from '../tree/directory-tree';
import { NEEDS_TLS, WRONG } from './bind';

/** The control carries one error, so the first match wins. Other rules count as poor quality. */
const ERRORS: readonly (readonly [ViolationCode, PolicyError])[] = [
  ['too-short', 'passwordTooShort'],
  ['too-long', 'passwordTooLong'],
  ['reused', 'passwordInHistory'],
];

/** RFC 3062. The old password is the proof, whoever has bound: sssd sends it after a failed bind. */
export async function passwordModify(session: Session, request: PasswordModify): Promise<Result> {
  const { identity, oldPassword, newPassword } = request;
  const portal = session.door.portal();
  if (!session.isPrivate) return NEEDS_TLS;
  if (!oldPassword?.length) {
    const message = `Give the old password. One that is forgotten is replaced at ${portal}`;
    return { code: 'insufficientAccessRights', message, policyError: 'mustSupplyOldPassword' };
  }
  if (!newPassword) {
    return { code: 'unwillingToPerform', message: 'Give the new password: none is made for you.' };
  }
  if (!identity?.length && !session.identity) {
    return { code: 'strongerAuthRequired', message: 'Bind first, or say whose password it is.' };
  }
  const node = identity?.length ? nodeOf(session, identity) : session.identity;
  const [current, next] = [textOf(oldPassword), textOf(newPassword)];
  if (next === undefined) {
    const message = 'The new password is not UTF-8.';
    return { code: 'constraintViolation', message, policyError: 'insufficientPasswordQuality' };
  }
  if (node?.kind !== 'person' || current === undefined) return WRONG;

  const { name: accountName, system } = node;
  const change = { accountName, system, currentPassword: current, newPassword: next };
  return session.attempt(async (caller) => {
    try {
      await caller.send(ModifyPassword, change);
      return SUCCESS;
    } catch (error) {
      const refusal = refusalOf(error);
      const result = refusal && resultOf(refusal, portal);
      if (!result) throw error;
      return result;
    }
  });
}

/** Reads an identity that is a bare DN, or has the prefix `dn:` or `u:` (RFC 4513). */
function nodeOf({ door }: Session, identity: Buffer): TreeNode | undefined {
  const prefix = /^(dn|u):/i.exec(identity.toString())?.[0].toLowerCase() ?? '';
  const rest = identity.subarray(prefix.length);
  if (prefix !== 'u:') return door.tree.read(rest);
  const name = canonicalName(rest.toString());
  if (!name) throw new LdapError('invalidDNSyntax', 'That is not an account name.');
  return { kind: 'person', name };
}

function resultOf({ code, detail, violations = [] }: Refusal, portal: string): Result | undefined {
  switch (code) {
    case 'invalid-credentials':
    case 'locked':
      return WRONG;
    case 'password-refused':
      return {
        code: 'constraintViolation',
        message: violations.map(({ message }) => message).join(' '),
        policyError:
          ERRORS.find(([rule]) => violations.some((broken) => broken.code === rule))?.[1] ??
          'insufficientPasswordQuality',
      };
    case 'minimum-age':
      return { code: 'constraintViolation', message: detail, policyError: 'passwordTooYoung' };
    case 'suspended':
      return { ...WRONG, message: detail, policyError: 'accountLocked' };
    case 'chosen-passwords-only':
    case 'second-factor-required':
      return { code: 'unwillingToPerform', message: `${detail} Go to ${portal}` };
    default:
      return undefined;
  }
}
