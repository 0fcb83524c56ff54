import {
  COMPARED_FIELDS,
  FACTOR_KINDS,
  LOCALES,
  PASSWORD_STATES,
  SECRETS,
  STANDINGS,
  WARNING_CODES,
  type AccountView,
} from '@passledger/domain';
import type { AccountDetails } from '@passledger/queries';
import type { AccountsController } from '../routes/accounts.controller';
import type { ImportsController } from '../routes/imports.controller';
import type { IncidentsController } from '../routes/incidents.controller';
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
  text,
  type Answers,
  type ShapeOf,
} from '../shapes';

export const accountName = object({ accountName: text });

const summary = {
  accountName: text,
  standing: choice(STANDINGS),
  suspended: boolean,
  locked: boolean,
  startsAt: nullable(instant),
  endsAt: nullable(instant),
  secondFactors: list(choice(FACTOR_KINDS)),
};
const password = {
  state: choice(PASSWORD_STATES),
  setAt: nullable(instant),
  expiresAt: nullable(instant),
  historyCount: integer,
  historySetAt: list(nullable(instant)),
};

export const account: ShapeOf<AccountView> = object(
  {
    ...summary,
    erased: boolean,
    suspendedSystems: list(text),
    lockedUntil: nullable(instant),
    locks: list(
      object(
        { secret: choice(SECRETS), source: nullable(text), causedBy: text, until: instant },
        'Lock',
      ),
    ),
    issuedToFormerAddress: boolean,
    roles: list(text),
    supervisor: nullable(text),
    systems: list(text),
    hasSecurityQuestions: boolean,
    password: object({
      ...password,
      changeAllowedAt: nullable(instant),
      awaitingCollection: boolean,
    }),
  },
  'Account',
);

export const details: ShapeOf<AccountDetails> = object(
  {
    accountName: text,
    email: text,
    recoveryEmail: optional(text),
    givenName: optional(text),
    familyName: optional(text),
    publicFacts: optional(list(text)),
    locale: optional(choice(LOCALES)),
    posix: optional(
      object({
        uidNumber: integer,
        gidNumber: integer,
        homeDirectory: text,
        loginShell: optional(text),
      }),
    ),
    securityQuestions: list(text),
  },
  'AccountDetails',
);

export const warnings = list(object({ code: choice(WARNING_CODES), message: text }, 'Warning'));

const keysMade = optional(list(object({ client: text, name: text }, 'KeyMade')));
const lateFactors = optional(list(choice(FACTOR_KINDS)));
export const reported = object({ accountName: text, keysMade, lateFactors });

export const ACCOUNT_ANSWERS: Answers<AccountsController> = {
  registerAccount: accountName,
  listAccounts: page(object({ ...summary, password: object(password) }, 'AccountSummary')),
  getAccount: account,
  getAccountDetails: details,
  previewStaffRoles: object({ warnings }),
  getHistoryWindow: page(object({ setAt: nullable(instant) })),
  getNote: object({ text }),
};

const comparison = {
  detail: optional(text),
  differences: optional(list(choice(COMPARED_FIELDS))),
  updated: optional(list(choice(COMPARED_FIELDS))),
  shuts: optional(boolean),
  leftOpen: optional(boolean),
};

export const IMPORT_ANSWERS: Answers<ImportsController> = {
  importAccounts: object({
    items: list(
      object(
        {
          outcome: choice(['imported', 'exists', 'refused']),
          field: optional(text),
          ...comparison,
        },
        'ImportOutcome',
      ),
    ),
    closed: optional(list(object(comparison, 'ImportComparison'))),
  }),
};

export const INCIDENT_ANSWERS: Answers<IncidentsController> = {
  suspendAccess: object({ accountName: text, unregisteredSystems: optional(list(text)) }),
  reportCompromise: reported,
  reportCompromises: object({
    items: list(
      object(
        {
          accountName: text,
          outcome: choice(['reported', 'not-found', 'closed', 'failed']),
          keysMade,
          lateFactors,
        },
        'CompromiseOutcome',
      ),
    ),
  }),
};
