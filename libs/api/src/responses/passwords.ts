import {
  STEPS,
  SUSPENSION_REASONS,
  VERIFICATION_RESULTS,
  VIOLATION_CODES,
} from '@passledger/domain';
import type { PasswordsController } from '../routes/passwords.controller';
import type { PortalController } from '../routes/portal.controller';
import type { RecoveryController } from '../routes/recovery.controller';
import {
  boolean,
  choice,
  instant,
  integer,
  list,
  nullable,
  object,
  optional,
  page,
  shownOnce,
  text,
  type Answers,
} from '../shapes';
import { account, details, reported } from './accounts';

const expiresAt = nullable(instant);
const expiry = object({ expiresAt }, 'Expiry');
const pending = list(choice(STEPS));

export const violations = list(
  object({ code: choice(VIOLATION_CODES), message: text }, 'Violation'),
);
export const verdict = object(
  { result: choice(VERIFICATION_RESULTS), reason: optional(choice(SUSPENSION_REASONS)) },
  'Verdict',
);

export const PASSWORD_ANSWERS: Answers<PasswordsController> = {
  issueInitialPassword: expiry,
  collectPassword: object({ accountName: text, password: text, expiresAt }, 'CollectedPassword'),
  changePassword: expiry,
  assistedReset: expiry,
  verifyPassword: verdict,
  checkPassword: object(
    { acceptable: boolean, violations, minLength: integer, minGroups: integer },
    'PasswordCheck',
  ),
};

export const PORTAL_ANSWERS: Answers<PortalController> = {
  signIn: object({ token: text, pending }, 'SignedIn'),
  getSession: object(
    { account, pending, systemsRefusing: list(text), acknowledgementText: text },
    'OwnSession',
  ),
  choosePassword: expiry,
  reportOwnCompromise: reported,
  getOwnDetails: details,
  listOwnSessions: page(
    object(
      {
        id: text,
        current: boolean,
        openedAt: instant,
        seenAt: instant,
        address: optional(text),
        agent: optional(text),
      },
      'OpenSession',
    ),
  ),
  listOwnGroups: page(object({ name: text, collected: boolean })),
  collectGroupPassword: object({ group: text, password: shownOnce, expiresAt }, 'GroupCopy'),
};

export const RECOVERY_ANSWERS: Answers<RecoveryController> = {
  openRecoveryLink: object({ accountName: text, questions: list(text) }),
  recoverPassword: expiry,
};
