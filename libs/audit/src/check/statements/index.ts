import type { Statement } from '../statement';
import { amendmentsInOrder, policyInForce } from './amendments';
import { callersInGoodStanding, knownCallers, rightRoles } from './callers';
import { revocationHolds, securityTold, supervisorTold } from './compromise';
import { expirySet } from './expiry';
import { remindersFallDue, remindersInTime, remindersMailed } from './reminders';
import {
  codesComeWithFactor,
  factorsMailed,
  factorUsed,
  lateFactorsRevoked,
} from './second-factor';
import {
  addressLinksMailed,
  answersEnd,
  grantDiscardsPassword,
  grantReachesOwner,
  lateAddressWithdrawn,
  recoveryReachesOwner,
  resetByRegistrar,
} from './takeover';
import { stepsBeforePassword } from './first-sign-in';
import {
  endedMembersLeave,
  groupGetsPassword,
  membersMailed,
  groupMembersOnly,
  groupPasswordExpires,
  groupPasswordReplaced,
} from './groups';
import {
  countedBySource,
  lockFollowsFailures,
  lockHolds,
  locksMailed,
  ownerToldOfLock,
  wrongAnswersEndLink,
} from './guessing';
import { historyKept } from './history';
import {
  initialLifetime,
  initialOnlyAtFirst,
  temporaryLifetime,
  temporaryUsedOnce,
} from './issued-passwords';
import { liftsGiveNoGuesses } from './lifting';
import { alarmsShown, eventsFit, eventsInOrder, eventsReadable } from './log';
import { minimumAge } from './minimum-age';
import { resetsMailed } from './notices';
import { collectedOnce, copyFollowsAddress, expiredCopyDestroyed, linksMailed } from './one-copy';
import {
  importOnlyAtFirst,
  recoveryHasProof,
  recoveryMailed,
  resetBySecondPerson,
  resetHasProof,
} from './proof';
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
  callersInGoodStanding,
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
  recoveryMailed,
  importOnlyAtFirst,
  resetNamesConductor,
  collectedOnce,
  copyFollowsAddress,
  expiredCopyDestroyed,
  linksMailed,
  groupMembersOnly,
  groupPasswordReplaced,
  groupPasswordExpires,
  endedMembersLeave,
  groupGetsPassword,
  membersMailed,
  initialLifetime,
  initialOnlyAtFirst,
  stepsBeforePassword,
  minimumAge,
  expirySet,
  remindersInTime,
  remindersFallDue,
  remindersMailed,
  resetsMailed,
  historyKept,
  temporaryLifetime,
  temporaryUsedOnce,
  expiredChangeIsReset,
  grantDiscardsPassword,
  grantReachesOwner,
  answersEnd,
  recoveryReachesOwner,
  resetByRegistrar,
  liftsGiveNoGuesses,
  lateAddressWithdrawn,
  addressLinksMailed,
  factorUsed,
  codesComeWithFactor,
  lateFactorsRevoked,
  factorsMailed,
  lockFollowsFailures,
  lockHolds,
  countedBySource,
  wrongAnswersEndLink,
  ownerToldOfLock,
  locksMailed,
  eventsReadable,
  eventsInOrder,
  eventsFit,
  alarmsShown,
];
