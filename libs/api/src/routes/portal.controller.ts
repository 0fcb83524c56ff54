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
  HttpController,
  NamePath,
  OwnCompromiseBody,
  PageQuery,
  PortalSession,
  SecurityQuestionsBody,
} from '@passledger/http';
import type { Context } from '@passledger/ledger';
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
export class PortalController extends HttpController {
  @Route('POST', 'sessions', { sends: SignIn, status: 201, summary: 'Sign in' })
  signIn(@Caller() context: Context, @Body() body: CredentialsBody): Promise<SignedIn> {
    return this.bus.send(new SignIn(context, body));
  }

  @Route('GET', 'session', {
    sends: GetOverview,
    summary: 'Read your account and its pending steps',
  })
  async getSession(
    @Caller() context: Context,
    @PortalSession() session: Session,
  ): Promise<OwnSession> {
    const { accountName, pending, systemsRefusing } = session;
    const account = await this.bus.send(new GetAccount(context, { accountName }));
    const { acknowledgementText } = await this.bus.send(new GetPolicy(context, {}));
    return { account, pending, systemsRefusing, acknowledgementText };
  }

  @Route('DELETE', 'session', {
    sends: SignOut,
    status: 204,
    ignoresIdempotencyKey: true,
    summary: 'Sign out',
  })
  signOut(@Caller() context: Context, @PortalSession() session: Session): Promise<undefined> {
    return this.bus.send(new SignOut(context, { session }));
  }

  @Route('POST', 'acknowledgement', {
    sends: AcknowledgePolicies,
    status: 204,
    summary: 'Acknowledge the policies',
  })
  acknowledgePolicies(
    @Caller() context: Context,
    @PortalSession() session: Session,
    @Body() _: EmptyBody,
  ): Promise<undefined> {
    return this.bus.send(new AcknowledgePolicies(context, { session }));
  }

  @Route('PUT', 'security-questions', {
    sends: SetSecurityQuestions,
    status: 204,
    summary: 'Set your security questions',
  })
  setSecurityQuestions(
    @Caller() context: Context,
    @PortalSession() session: Session,
    @Body() body: SecurityQuestionsBody,
  ): Promise<undefined> {
    return this.bus.send(new SetSecurityQuestions(context, { ...body, session }));
  }

  @Route('POST', 'password', { sends: ChoosePassword, summary: 'Choose your password' })
  choosePassword(
    @Caller() context: Context,
    @PortalSession() session: Session,
    @Body() body: ChoosePasswordBody,
  ): Promise<Expiry> {
    return this.bus.send(new ChoosePassword(context, { ...body, session }));
  }

  @Route('POST', 'compromise-reports', {
    sends: ReportOwnCompromise,
    status: 201,
    summary: 'Report your password as compromised',
  })
  reportOwnCompromise(
    @Caller() context: Context,
    @PortalSession() session: Session,
    @Body() body: OwnCompromiseBody,
  ): Promise<{ accountName: string }> {
    return this.bus.send(new ReportOwnCompromise(context, { ...body, session }));
  }

  @Route('GET', 'groups', { sends: ListOwnGroups, summary: 'List your groups' })
  async listOwnGroups(
    @Caller() context: Context,
    @PortalSession() session: Session,
    @Query() page: PageQuery,
  ): Promise<Page<OwnGroup>> {
    requireNoSteps(session);
    const { items } = await this.bus.send(
      new ListOwnGroups(context, { accountName: session.accountName }),
    );
    return pageOfAll(items, page);
  }

  @Route('POST', 'groups/:name/collection', {
    sends: CollectGroupPassword,
    summary: 'Collect a group password, once',
  })
  collectGroupPassword(
    @Caller() context: Context,
    @PortalSession() session: Session,
    @Param() path: NamePath,
    @Body() body: GroupCollectionBody,
  ): Promise<GroupCopy> {
    return this.bus.send(new CollectGroupPassword(context, { ...body, session, name: path.name }));
  }
}
