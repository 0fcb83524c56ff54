import { PRESETS, type Instant, type Policy, type PresetName } from '@passledger/domain';
import {
  Field,
  flag,
  line,
  listOf,
  Nested,
  oneOf,
  OPTIONAL,
  prose,
  REMOVABLE,
  time,
  wholeNumber,
} from '../fields';

export class PolicyChanges implements Partial<Policy> {
  @Field(line(200), OPTIONAL) organisationName?: string;
  @Field(listOf(line(100), 0, 200), OPTIONAL) organisationWords?: string[];
  @Field(wholeNumber, OPTIONAL) minLength?: number;
  @Field(wholeNumber, OPTIONAL) maxLength?: number;
  @Field(wholeNumber, OPTIONAL) minGroups?: number;
  @Field(wholeNumber, OPTIONAL) privilegedMinLength?: number;
  @Field(wholeNumber, OPTIONAL) generatedEntropyBits?: number;
  @Field(wholeNumber, OPTIONAL) initialPasswordDays?: number;
  @Field(wholeNumber, OPTIONAL) temporaryPasswordHours?: number;
  @Field(wholeNumber, OPTIONAL) minAgeHours?: number;
  @Field(wholeNumber, REMOVABLE) maxAgeDays?: number | null;
  @Field(listOf(wholeNumber, 0, 10), OPTIONAL) reminderDays?: number[];
  @Field(wholeNumber, OPTIONAL) historySize?: number;
  @Field(wholeNumber, OPTIONAL) securityQuestions?: number;
  @Field(wholeNumber, OPTIONAL) lockAfterFailures?: number;
  @Field(wholeNumber, OPTIONAL) lockMinutes?: number;
  @Field(wholeNumber, OPTIONAL) lockAllAfterFailures?: number;
  @Field(wholeNumber, OPTIONAL) alertAfterAccounts?: number;
  @Field(wholeNumber, OPTIONAL) wrongAnswersPerLink?: number;
  @Field(flag, OPTIONAL) registrarMayReset?: boolean;
  @Field(flag, OPTIONAL) staffSecondFactor?: boolean;
  @Field(prose(500), REMOVABLE) helpContact?: string | null;
  @Field(wholeNumber, OPTIONAL) recoveryLinkMinutes?: number;
  @Field(wholeNumber, OPTIONAL) recoveryLinksPerDay?: number;
  @Field(wholeNumber, OPTIONAL) requirementsNoticeDays?: number;
  @Field(wholeNumber, OPTIONAL) importGraceDays?: number;
  @Field(prose(10_000), OPTIONAL) acknowledgementText?: string;
  @Field(prose(10_000), REMOVABLE) acknowledgementTextZh?: string | null;
}

export class AmendmentBody {
  @Field(oneOf(Object.keys(PRESETS)), { optional: true, description: 'Applied before `changes`.' })
  preset?: PresetName;
  @Nested(PolicyChanges, OPTIONAL) changes?: PolicyChanges;
  @Field(flag, { description: 'Whether it governs passwords that are already set.' })
  reachesExisting!: boolean;
  @Field(time(), { optional: true, description: 'From when it does. Left out or past: now.' })
  reachesExistingFrom?: Instant;
  @Field(flag, OPTIONAL) dryRun?: boolean;
}
