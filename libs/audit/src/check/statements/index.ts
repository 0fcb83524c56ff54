import type { Statement } from '../statement';
import * as amendments from './amendments';
import * as announcements from './announcements';
import * as callers from './callers';
import * as compromise from './compromise';
import * as expiry from './expiry';
import * as firstSignIn from './first-sign-in';
import * as groups from './groups';
import * as guessing from './guessing';
import * as history from './history';
import * as issuedPasswords from './issued-passwords';
import * as lifting from './lifting';
import * as log from './log';
import * as minimumAge from './minimum-age';
import * as notices from './notices';
import * as oneCopy from './one-copy';
import * as proof from './proof';
import * as reminders from './reminders';
import * as resetLog from './reset-log';
import * as secondFactor from './second-factor';
import * as suspension from './suspension';
import * as systems from './systems';
import * as takeover from './takeover';

/** A report lists each clause's statements in this order. */
export const STATEMENTS: readonly Statement[] = [
  callers.knownCallers,
  callers.rightRoles,
  callers.callersInGoodStanding,
  compromise.securityTold,
  suspension.suspensionHolds,
  amendments.policyInForce,
  amendments.amendmentsInOrder,
  compromise.supervisorTold,
  compromise.revocationHolds,
  systems.neverLower,
  systems.strictestLifetime,
  systems.requirementsPublished,
  systems.requirementsMailed,
  proof.resetHasProof,
  proof.resetBySecondPerson,
  proof.recoveryHasProof,
  proof.recoveryMailed,
  proof.importOnlyAtFirst,
  resetLog.resetNamesConductor,
  oneCopy.collectedOnce,
  oneCopy.copyFollowsAddress,
  oneCopy.expiredCopyDestroyed,
  oneCopy.linksMailed,
  groups.groupMembersOnly,
  groups.groupPasswordReplaced,
  groups.groupPasswordExpires,
  groups.endedMembersLeave,
  groups.groupGetsPassword,
  groups.membersMailed,
  issuedPasswords.initialLifetime,
  issuedPasswords.initialOnlyAtFirst,
  firstSignIn.stepsBeforePassword,
  minimumAge.minimumAge,
  expiry.expirySet,
  reminders.remindersInTime,
  reminders.remindersFallDue,
  reminders.remindersMailed,
  announcements.announcementsMailed,
  notices.resetsMailed,
  history.historyKept,
  issuedPasswords.temporaryLifetime,
  issuedPasswords.temporaryUsedOnce,
  resetLog.expiredChangeIsReset,
  takeover.grantDiscardsPassword,
  takeover.grantReachesOwner,
  takeover.answersEnd,
  takeover.recoveryReachesOwner,
  takeover.resetByRegistrar,
  lifting.liftsGiveNoGuesses,
  takeover.lateAddressWithdrawn,
  takeover.addressLinksMailed,
  secondFactor.factorUsed,
  secondFactor.codesComeWithFactor,
  secondFactor.lateFactorsRevoked,
  secondFactor.factorsMailed,
  guessing.lockFollowsFailures,
  guessing.lockHolds,
  guessing.countedBySource,
  guessing.wrongAnswersEndLink,
  guessing.ownerToldOfLock,
  guessing.locksMailed,
  log.eventsReadable,
  log.eventsInOrder,
  log.eventsFit,
  announcements.announcementsTrue,
  announcements.deadlinesAnnounced,
  log.alarmsShown,
];
