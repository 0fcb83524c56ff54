import {
  mapPolicyFields,
  PRESETS,
  ROLES,
  type FieldKind,
  type Policy,
  type PresetName,
} from '@passledger/domain';
import type { ClientsController } from '../routes/clients.controller';
import type { GroupsController } from '../routes/groups.controller';
import type { PolicyController } from '../routes/policy.controller';
import type { SystemsController } from '../routes/systems.controller';
import {
  boolean,
  choice,
  instant,
  integer,
  keyedBy,
  list,
  nullable,
  object,
  optional,
  page,
  shownOnce,
  text,
  type Answers,
  type Description,
  type ShapeOf,
} from '../shapes';
import { accountName, warnings } from './accounts';
import { verdict } from './passwords';

const KINDS: Record<FieldKind, Description> = {
  number: integer,
  numbers: list(integer),
  flag: boolean,
  line: text,
  lines: list(text),
  text,
};

const fields = mapPolicyFields((field) =>
  field.nullable ? nullable(KINDS[field.kind]) : KINDS[field.kind],
);
const policy: ShapeOf<Policy> = { schema: object(fields, 'Policy').schema };

const version = {
  version: integer,
  policy,
  reachesExistingFrom: nullable(instant),
  adoptedAt: instant,
  adoptedBy: text,
  textVersion: integer,
};
const policyVersion = object(version, 'PolicyVersion');

export const POLICY_ANSWERS: Answers<PolicyController> = {
  getPolicy: policyVersion,
  listPolicyVersions: page(policyVersion),
  getPolicyPresets: keyedBy(Object.keys(PRESETS) as PresetName[], policy),
  amendPolicy: object(
    {
      ...version,
      dryRun: boolean,
      affected: object({ accounts: integer, expiriesMoved: integer, expiringAtOnce: integer }),
    },
    'AmendmentOutcome',
  ),
};

const system = object(
  {
    name: text,
    owner: object({ kind: choice(['person', 'client']), name: text }),
    requirements: object({
      minLength: optional(integer),
      minGroups: optional(integer),
      maxAgeDays: optional(integer),
      secondFactor: optional(boolean),
    }),
    requirementsSetAt: instant,
  },
  'System',
);

const requirementsPreview = object(
  {
    accounts: integer,
    tooOld: integer,
    withoutSecondFactor: integer,
    shutOut: object({ atLeast: integer, atMost: integer }),
  },
  'RequirementsPreview',
);

export const SYSTEM_ANSWERS: Answers<SystemsController> = {
  registerSystem: object({ name: text }),
  listSystems: page(system),
  getSystem: system,
  previewRequirements: requirementsPreview,
  listSystemAccounts: page(accountName),
};

const group = object(
  {
    name: text,
    justification: text,
    members: list(object({ accountName: text, collected: boolean })),
    password: object({ setAt: nullable(instant), expiresAt: nullable(instant) }),
  },
  'Group',
);

export const GROUP_ANSWERS: Answers<GroupsController> = {
  createGroup: object({ name: text }),
  listGroups: page(group),
  getGroup: group,
  verifyGroupPassword: verdict,
};

const client = { id: text, name: text, roles: list(choice(ROLES)), system: optional(text) };

export const CLIENT_ANSWERS: Answers<ClientsController> = {
  createClient: object({ ...client, key: shownOnce, warnings }, 'CreatedApiClient'),
  listClients: page(
    object(
      {
        ...client,
        addressRanges: nullable(list(text)),
        revoked: boolean,
        lastUsedAt: nullable(instant),
      },
      'ApiClient',
    ),
  ),
};
