import type { Account, AccountName, Instant } from './accounts';

export interface Expiry {
  expiresAt: Instant | null;
}

export interface Credentials extends AccountName {
  password: string;
}

export interface QuestionAndAnswer {
  question: string;
  answer: string;
}

export type Proof =
  | { type: 'photo-id'; reference: string }
  | { type: 'supervisor'; supervisor: string }
  | { type: 'challenge'; answers: readonly QuestionAndAnswer[] };

export interface Verdict {
  result: 'ok' | 'invalid' | 'locked' | 'expired' | 'change-required' | 'suspended';
  /** With `suspended`: the account has not been given access to the system. */
  reason?: 'no-access';
}

export interface Violation {
  code:
    | 'too-short'
    | 'too-long'
    | 'invalid-characters'
    | 'too-few-groups'
    | 'account-name'
    | 'personal-name'
    | 'keyboard-pattern'
    | 'well-known'
    | 'reused';
  message: string;
}

export interface PasswordCheck {
  acceptable: boolean;
  violations: Violation[];
  minLength: number;
  minGroups: number;
}

export type Step = 'acknowledge-policies' | 'set-security-questions' | 'change-password';

export interface SignedIn {
  /** Give it to another client as its `key`. */
  token: string;
  pending: Step[];
}

export interface OwnSession {
  account: Account;
  pending: Step[];
  systemsRefusing: string[];
  acknowledgementText: string;
}

export interface Recovery {
  token: string;
  answers?: readonly QuestionAndAnswer[];
  newPassword: string;
}
