/** The result codes of RFC 4511 that this door gives. */
export const CODES = {
  success: 0,
  operationsError: 1,
  protocolError: 2,
  timeLimitExceeded: 3,
  sizeLimitExceeded: 4,
  compareFalse: 5,
  compareTrue: 6,
  authMethodNotSupported: 7,
  strongerAuthRequired: 8,
  adminLimitExceeded: 11,
  unavailableCriticalExtension: 12,
  confidentialityRequired: 13,
  noSuchAttribute: 16,
  undefinedAttributeType: 17,
  constraintViolation: 19,
  invalidAttributeSyntax: 21,
  noSuchObject: 32,
  invalidDNSyntax: 34,
  invalidCredentials: 49,
  insufficientAccessRights: 50,
  busy: 51,
  unavailable: 52,
  unwillingToPerform: 53,
  other: 80,
} as const;

/** The errors of the password policy control (draft-behera-ldap-password-policy). */
export const POLICY_ERRORS = {
  passwordExpired: 0,
  accountLocked: 1,
  mustSupplyOldPassword: 4,
  insufficientPasswordQuality: 5,
  passwordTooShort: 6,
  passwordTooYoung: 7,
  passwordInHistory: 8,
  passwordTooLong: 9,
} as const;

export type PolicyError = keyof typeof POLICY_ERRORS;

/** How a request ended. What belongs in a control is sent only if the request asked for it. */
export interface Result {
  readonly code: keyof typeof CODES;
  readonly message?: string;
  readonly matchedDn?: string;
  readonly policyError?: PolicyError;
  readonly secondsToExpiry?: number;
  /** Where a paged search goes on. */
  readonly cookie?: string;
  /** The name and value of an extended response. */
  readonly name?: string;
  readonly value?: string;
}

export const SUCCESS: Result = { code: 'success' };

/** Ends one request with this result. The connection goes on. */
export class LdapError extends Error {
  readonly result: Result;

  constructor(code: Result['code'], message: string, matchedDn?: string) {
    super(message);
    this.result = { code, message, matchedDn };
  }
}
