import { people } from './people';
import type { Projection } from './projection';
import { directory } from './read-models/directory';
import { entitlements } from './read-models/entitlements';
import { erasures } from './read-models/erasures';
import { expiry } from './read-models/expiry';
import { historyWindow } from './read-models/history-window';
import { keysMade } from './read-models/keys-made';
import { memberships } from './read-models/memberships';
import { outbox } from './read-models/outbox';
import { resetLog } from './read-models/reset-log';

export const PROJECTIONS: readonly Projection[] = [
  expiry,
  historyWindow,
  resetLog,
  outbox,
  memberships,
  directory,
  erasures,
  keysMade,
  entitlements,
  people,
];
