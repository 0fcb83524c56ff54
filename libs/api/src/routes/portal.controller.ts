import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  AcknowledgePolicies,
  ChoosePassword,
  CollectGroupPassword,
  ConfirmRecoveryAddress,
  EndSessions,
  ProposeRecoveryAddress,
  ReportOwnCompromise,
  requireNoSteps,
  SetSecurityQuestions,
  SignIn,
  SignOut,
  type Expiry,
  type GroupCopy,
  type OpenSession,
  type Reported,
  type Session,
  type SignedIn,
} from '@passledger/commands';
import type { AccountView, Step } from '@passledger/domain';
import {
  Caller,
  ChoosePasswordBody,
  CredentialsBody,
  EmptyBody,
  GroupCollectionBody,
  IdPath,
  NamePath,
  OwnCompromiseBody,
  PageQuery,
  PortalSession,
  RecoveryAddressBody,
  SecurityQuestionsBody,
  TokenBody,
} from '@passledger/http';
import { pageOfAll, type Page } from '@passledger/projections';
import {
  GetAccount,
  GetAccountDetails,
  GetOverview,
  GetPolicy,
  ListOwnGroups,
  type AccountDetails,
  type OwnGroup,
} from '@passledger/queries';
import { Route } from '../route';

interface OwnSession {
  readonly account: AccountView;
  readonly pending: readonly Step[];
  readonly systemsRefusing: readonly string[];
  readonly acknowledgementText: string;
}

@ApiTags('Portal')
@Controller('v1/portal')
export class PortalController {
  @Route('POST', 'sessions', SignIn, 201, 'Sign in')
  signIn(
    @Caller() caller: Caller,
    @Body() body: CredentialsBody,
  ): Promise<Pick<SignedIn, 'token' | 'pending'>> {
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
  async choosePassword(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
    @Body() body: ChoosePasswordBody,
  ): Promise<Expiry> {
    const { expiresAt } = await caller.send(ChoosePassword, { ...body, session });
    return { expiresAt };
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
  ): Promise<Reported> {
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

  @Route('GET', 'sessions', EndSessions, 200, 'List your sessions, the latest first')
  listOwnSessions(@PortalSession() session: Session, @Query() page: PageQuery): Page<OpenSession> {
    requireNoSteps(session);
    return pageOfAll(session.all, page);
  }

  @Route('DELETE', 'sessions', EndSessions, 204, 'End all your other sessions')
  endOtherSessions(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
  ): Promise<undefined> {
    return caller.send(EndSessions, { session });
  }

  @Route('DELETE', 'sessions/:id', EndSessions, 204, 'End one of your sessions')
  endOwnSession(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
    @Param() { id }: IdPath,
  ): Promise<undefined> {
    return caller.send(EndSessions, { session, id });
  }

  @Route('GET', 'details', GetOverview, 200, 'Read your names, addresses and questions')
  getOwnDetails(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
  ): Promise<AccountDetails> {
    requireNoSteps(session);
    return caller.send(GetAccountDetails, { accountName: session.accountName });
  }

  @Route(
    'POST',
    'recovery-address',
    ProposeRecoveryAddress,
    202,
    'Have a link sent to a new recovery address',
  )
  proposeRecoveryAddress(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
    @Body() body: RecoveryAddressBody,
  ): Promise<undefined> {
    return caller.send(ProposeRecoveryAddress, { ...body, session });
  }

  @Route(
    'POST',
    'recovery-address/confirmation',
    ConfirmRecoveryAddress,
    204,
    "Confirm it with the link's token",
  )
  confirmRecoveryAddress(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
    @Body() body: TokenBody,
  ): Promise<undefined> {
    return caller.send(ConfirmRecoveryAddress, { ...body, session });
  }
}
