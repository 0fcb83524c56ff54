import { Body, Controller, Query } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { AmendPolicy, type AmendmentOutcome } from '@passledger/commands';
import {
  inForce,
  PRESETS,
  ROLES,
  type Instant,
  type Policy,
  type PolicyVersion,
  type PresetName,
} from '@passledger/domain';
import type { Context } from '@passledger/ledger';
import { ListPolicyVersions, pageOfAll, type Page } from '@passledger/projections';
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
} from '../http/fields';
import { Caller, Route } from '../http/route';
import { PageQuery } from './requests';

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

@ApiTags('Policy')
@Controller('v1/policy')
export class PolicyController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Route('GET', '', { access: ROLES, summary: 'Read the policy in force' })
  async getPolicy(): Promise<PolicyVersion> {
    return inForce(await this.queries.execute(new ListPolicyVersions()));
  }

  @Route('GET', 'versions', { access: ROLES, summary: 'List the versions of the policy' })
  async listPolicyVersions(@Query() page: PageQuery): Promise<Page<PolicyVersion>> {
    return pageOfAll(await this.queries.execute(new ListPolicyVersions()), page);
  }

  @Route('GET', 'presets', { access: ROLES, summary: 'Read the presets' })
  getPolicyPresets(): Record<PresetName, Policy> {
    return PRESETS;
  }

  @Route('POST', 'amendments', {
    access: ['admin'],
    summary: 'Amend the policy, or see what an amendment would do',
  })
  amendPolicy(@Caller() context: Context, @Body() body: AmendmentBody): Promise<AmendmentOutcome> {
    return this.commands.execute(new AmendPolicy(context, body));
  }
}
