import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  AcknowledgePolicies,
  ChoosePassword,
  CollectGroupPassword,
  ReportOwnCompromise,
  requireNoSteps,
  SetSecurityQuestions,
  SignIn,
  SignOut,
  type Expiry,
  type GroupCopy,
  type Session,
  type SignedIn,
} from '@passledger/commands';
import type { Standing, Step } from '@passledger/domain';
import {
  Caller,
  ChoosePasswordBody,
  CredentialsBody,
  EmptyBody,
  GroupCollectionBody,
  NamePath,
  OwnCompromiseBody,
  PageQuery,
  PortalSession,
  SecurityQuestionsBody,
} from '@passledger/http';
import {
  GetAccount,
  GetOverview,
  GetPolicy,
  ListOwnGroups,
  pageOfAll,
  type OwnGroup,
  type Page,
} from '@passledger/projections';
import { Route } from '../route';

export interface OwnSession {
  readonly account: Standing;
  readonly pending: readonly Step[];
  readonly systemsRefusing: readonly string[];
  readonly acknowledgementText: string;
}

@ApiTags('Portal')
@Controller('v1/portal')
export class PortalController {
  @Route('POST', 'sessions', SignIn, 201, 'Sign in')
  signIn(@Caller() caller: Caller, @Body() body: CredentialsBody): Promise<SignedIn> {
    return caller.send(SignIn, body);
  }

  @Route('GET', 'session', GetOverview, 200, 'Read your account and its pending steps')
  async getSession(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
  ): Promise<OwnSession> {
    const { accountName, pending, systemsRefusing } = session;
    const account = await caller.send(GetAccount, { accountName });
    const { acknowledgementText } = await caller.send(GetPolicy, {});
    return { account, pending, systemsRefusing, acknowledgementText };
  }

  @Route('DELETE', 'session', SignOut, 204, 'Sign out', { ignoresIdempotencyKey: true })
  signOut(@Caller() caller: Caller, @PortalSession() session: Session): Promise<undefined> {
    return caller.send(SignOut, { session });
  }

  @Route('POST', 'acknowledgement', AcknowledgePolicies, 204, 'Acknowledge the policies')
  acknowledgePolicies(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
    @Body() _: EmptyBody,
  ): Promise<undefined> {
    return caller.send(AcknowledgePolicies, { session });
  }

  @Route('PUT', 'security-questions', SetSecurityQuestions, 204, 'Set your security questions')
  setSecurityQuestions(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
    @Body() body: SecurityQuestionsBody,
  ): Promise<undefined> {
    return caller.send(SetSecurityQuestions, { ...body, session });
  }

  @Route('POST', 'password', ChoosePassword, 200, 'Choose your password')
  choosePassword(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
    @Body() body: ChoosePasswordBody,
  ): Promise<Expiry> {
    return caller.send(ChoosePassword, { ...body, session });
  }

  @Route(
    'POST',
    'compromise-reports',
    ReportOwnCompromise,
    201,
    'Report your password as compromised',
  )
  reportOwnCompromise(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
    @Body() body: OwnCompromiseBody,
  ): Promise<{ accountName: string }> {
    return caller.send(ReportOwnCompromise, { ...body, session });
  }

  @Route('GET', 'groups', ListOwnGroups, 200, 'List your groups')
  async listOwnGroups(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
    @Query() page: PageQuery,
  ): Promise<Page<OwnGroup>> {
    requireNoSteps(session);
    const { items } = await caller.send(ListOwnGroups, { accountName: session.accountName });
    return pageOfAll(items, page);
  }

  @Route(
    'POST',
    'groups/:name/collection',
    CollectGroupPassword,
    200,
    'Collect a group password, once',
  )
  collectGroupPassword(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
    @Param() path: NamePath,
    @Body() body: GroupCollectionBody,
  ): Promise<GroupCopy> {
    return caller.send(CollectGroupPassword, { ...body, session, name: path.name });
  }
}
