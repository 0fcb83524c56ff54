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
import { AmendmentBody, Caller, PageQuery } from '@passledger/http';
import { pageOfAll, type Page } from '@passledger/projections';
import { ListPolicyVersions } from '@passledger/queries';
import { Route } from '../route';

@ApiTags('Policy')
@Controller('v1/policy')
export class PolicyController {
  @Route('GET', '', ListPolicyVersions, 200, 'Read the policy in force')
  async getPolicy(@Caller() caller: Caller): Promise<PolicyVersion> {
    return inForce(await caller.send(ListPolicyVersions, {}));
  }

  @Route('GET', 'versions', ListPolicyVersions, 200, 'List the versions of the policy')
  async listPolicyVersions(
    @Caller() caller: Caller,
    @Query() page: PageQuery,
  ): Promise<Page<PolicyVersion>> {
    return pageOfAll(await caller.send(ListPolicyVersions, {}), page);
  }

  @Route('GET', 'presets', ListPolicyVersions, 200, 'Read the presets')
  getPolicyPresets(): Record<PresetName, Policy> {
    return PRESETS;
  }

  @Route(
    'POST',
    'amendments',
    AmendPolicy,
    200,
    'Amend the policy, or see what an amendment would do',
  )
  amendPolicy(@Caller() caller: Caller, @Body() body: AmendmentBody): Promise<AmendmentOutcome> {
    return caller.send(AmendPolicy, body);
  }
}
