import { people } from './people';
import type { Projection } from './projection';
import { expiry } from './read-models/expiry';
import { historyWindow } from './read-models/history-window';
import { resetLog } from './read-models/reset-log';
import { signals } from './read-models/signals';
import { accountList } from './read-models/supporting/accounts';
import { census } from './read-models/supporting/census';
import { dates } from './read-models/supporting/dates';
import { directory } from './read-models/supporting/directory';
import { entitlements } from './read-models/supporting/entitlements';
import { erasures } from './read-models/supporting/erasures';
import { keysMade } from './read-models/supporting/keys-made';
import { locks } from './read-models/supporting/locks';
import { memberships } from './read-models/supporting/memberships';
import { outbox } from './read-models/supporting/outbox';
import { totals } from './read-models/supporting/totals';
import { trends } from './read-models/trends';

export const PROJECTIONS: readonly Projection[] = [
  expiry,
  historyWindow,
  resetLog,
  trends,
  signals,
  accountList,
  dates,
  locks,
  outbox,
  memberships,
  directory,
  erasures,
  keysMade,
  entitlements,
  census,
  totals,
  people,
];
