import { Body, Controller, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AmendPolicy, type AmendmentOutcome } from '@passledger/commands';
import {
  inForce,
  PRESETS,
  type Policy,
  type PolicyVersion,
  type PresetName,
} from '@passledger/domain';
import { AmendmentBody, Caller, HttpController, PageQuery } from '@passledger/http';
import type { Context } from '@passledger/ledger';
import { ListPolicyVersions, pageOfAll, type Page } from '@passledger/projections';
import { Route } from '../route';

@ApiTags('Policy')
@Controller('v1/policy')
export class PolicyController extends HttpController {
  @Route('GET', '', { sends: ListPolicyVersions, summary: 'Read the policy in force' })
  async getPolicy(@Caller() context: Context): Promise<PolicyVersion> {
    return inForce(await this.bus.send(new ListPolicyVersions(context, {})));
  }

  @Route('GET', 'versions', {
    sends: ListPolicyVersions,
    summary: 'List the versions of the policy',
  })
  async listPolicyVersions(
    @Caller() context: Context,
    @Query() page: PageQuery,
  ): Promise<Page<PolicyVersion>> {
    return pageOfAll(await this.bus.send(new ListPolicyVersions(context, {})), page);
  }

  @Route('GET', 'presets', { sends: ListPolicyVersions, summary: 'Read the presets' })
  getPolicyPresets(): Record<PresetName, Policy> {
    return PRESETS;
  }

  @Route('POST', 'amendments', {
    sends: AmendPolicy,
    summary: 'Amend the policy, or see what an amendment would do',
  })
  amendPolicy(@Caller() context: Context, @Body() body: AmendmentBody): Promise<AmendmentOutcome> {
    return this.bus.send(new AmendPolicy(context, body));
  }
}
