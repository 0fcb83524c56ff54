import type { Statement } from '../statement';
import { amendmentsInOrder, policyInForce } from './amendments';
import { knownCallers, rightRoles } from './callers';
import { revocationHolds, securityTold, supervisorTold } from './compromise';
import { expirySet, remindersMailed } from './expiry';
import { stepsBeforePassword } from './first-sign-in';
import { groupMembersOnly, groupPasswordExpires, groupPasswordReplaced } from './groups';
import { lockFollowsFailures } from './guessing';
import { historyKept } from './history';
import {
  initialLifetime,
  initialOnlyAtFirst,
  temporaryLifetime,
  temporaryUsedOnce,
} from './issued-passwords';
import { alarmsShown, eventsReadable } from './log';
import { minimumAge } from './minimum-age';
import { resetsMailed } from './notices';
import { collectedOnce, linksMailed } from './one-copy';
import { importOnlyAtFirst, recoveryHasProof, resetBySecondPerson, resetHasProof } from './proof';
import { expiredChangeIsReset, resetNamesConductor } from './reset-log';
import { suspensionHolds } from './suspension';
import {
  neverLower,
  requirementsMailed,
  requirementsPublished,
  strictestLifetime,
} from './systems';

export const STATEMENTS: readonly Statement[] = [
  knownCallers,
  rightRoles,
  securityTold,
  suspensionHolds,
  policyInForce,
  amendmentsInOrder,
  supervisorTold,
  revocationHolds,
  neverLower,
  strictestLifetime,
  requirementsPublished,
  requirementsMailed,
  resetHasProof,
  resetBySecondPerson,
  recoveryHasProof,
  importOnlyAtFirst,
  resetNamesConductor,
  collectedOnce,
  linksMailed,
  groupMembersOnly,
  groupPasswordReplaced,
  groupPasswordExpires,
  initialLifetime,
  initialOnlyAtFirst,
  stepsBeforePassword,
  minimumAge,
  expirySet,
  remindersMailed,
  resetsMailed,
  historyKept,
  temporaryLifetime,
  temporaryUsedOnce,
  expiredChangeIsReset,
  lockFollowsFailures,
  eventsReadable,
  alarmsShown,
];
