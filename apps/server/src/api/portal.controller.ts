import { Body, Controller, Param, Query } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import {
  AcknowledgePolicies,
  ChoosePassword,
  CollectGroupPassword,
  ReportCompromise,
  requireNoSteps,
  SetSecurityQuestions,
  SignIn,
  SignOut,
  type Expiry,
  type GroupCopy,
  type Session,
  type SignedIn,
} from '@passledger/commands';
import { inForce, WRONG_CREDENTIALS, type Standing, type Step } from '@passledger/domain';
import { Refused, type Context } from '@passledger/ledger';
import {
  GetAccount,
  ListOwnGroups,
  ListPolicyVersions,
  pageOfAll,
  type OwnGroup,
  type Page,
} from '@passledger/projections';
import { Field, Nested, OPTIONAL, secret } from '../http/fields';
import { Caller, PortalSession, Route } from '../http/route';
import { CredentialsBody } from './passwords.requests';
import { EmptyBody, NamePath, PageQuery, QuestionAndAnswer, reason } from './requests';

export class SecurityQuestionsBody {
  @Nested(QuestionAndAnswer, { count: [1, 10] }) questions!: QuestionAndAnswer[];
  @Field(secret, OPTIONAL) currentPassword?: string;
}

export class ChoosePasswordBody {
  @Field(secret) newPassword!: string;
  @Field(secret, OPTIONAL) currentPassword?: string;
}

export class OwnCompromiseBody {
  @Field(reason) reason!: string;
}

export class GroupCollectionBody {
  @Field(secret) currentPassword!: string;
}

export interface OwnSession {
  readonly account: Standing;
  readonly pending: readonly Step[];
  readonly systemsRefusing: readonly string[];
  readonly acknowledgementText: string;
}

@ApiTags('Portal')
@Controller('v1/portal')
export class PortalController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Route('POST', 'sessions', { access: 'anyone', status: 201, summary: 'Sign in' })
  signIn(@Caller() context: Context, @Body() body: CredentialsBody): Promise<SignedIn> {
    return this.commands.execute(new SignIn(context, body)).catch((error: unknown) => {
      throw error instanceof Refused ? new Refused(WRONG_CREDENTIALS.refusal) : error;
    });
  }

  @Route('GET', 'session', { access: 'portal', summary: 'Read your account and its pending steps' })
  async getSession(@PortalSession() session: Session): Promise<OwnSession> {
    const { accountName, pending, systemsRefusing } = session;
    const account = await this.queries.execute(new GetAccount(accountName));
    const { acknowledgementText } = inForce(
      await this.queries.execute(new ListPolicyVersions()),
    ).policy;
    return { account, pending, systemsRefusing, acknowledgementText };
  }

  @Route('DELETE', 'session', {
    access: 'portal',
    status: 204,
    ignoresIdempotencyKey: true,
    summary: 'Sign out',
  })
  signOut(@Caller() context: Context, @PortalSession() session: Session): Promise<undefined> {
    return this.commands.execute(new SignOut(context, { session }));
  }

  @Route('POST', 'acknowledgement', {
    access: 'portal',
    status: 204,
    summary: 'Acknowledge the policies',
  })
  acknowledgePolicies(
    @Caller() context: Context,
    @PortalSession() session: Session,
    @Body() _: EmptyBody,
  ): Promise<undefined> {
    return this.commands.execute(new AcknowledgePolicies(context, { session }));
  }

  @Route('PUT', 'security-questions', {
    access: 'portal',
    status: 204,
    summary: 'Set your security questions',
  })
  setSecurityQuestions(
    @Caller() context: Context,
    @PortalSession() session: Session,
    @Body() body: SecurityQuestionsBody,
  ): Promise<undefined> {
    return this.commands.execute(new SetSecurityQuestions(context, { ...body, session }));
  }

  @Route('POST', 'password', { access: 'portal', summary: 'Choose your password' })
  choosePassword(
    @Caller() context: Context,
    @PortalSession() session: Session,
    @Body() body: ChoosePasswordBody,
  ): Promise<Expiry> {
    return this.commands.execute(new ChoosePassword(context, { ...body, session }));
  }

  @Route('POST', 'compromise-reports', {
    access: 'portal',
    status: 201,
    summary: 'Report your password as compromised',
  })
  async reportOwnCompromise(
    @Caller() context: Context,
    @PortalSession() session: Session,
    @Body() body: OwnCompromiseBody,
  ): Promise<{ accountName: string }> {
    requireNoSteps(session);
    return this.commands.execute(
      new ReportCompromise(context, { ...body, accountName: session.accountName, revoke: false }),
    );
  }

  @Route('GET', 'groups', { access: 'portal', summary: 'List your groups' })
  async listOwnGroups(
    @PortalSession() session: Session,
    @Query() page: PageQuery,
  ): Promise<Page<OwnGroup>> {
    requireNoSteps(session);
    const { items } = await this.queries.execute(new ListOwnGroups(session.accountName));
    return pageOfAll(items, page);
  }

  @Route('POST', 'groups/:name/collection', {
    access: 'portal',
    summary: 'Collect a group password, once',
  })
  collectGroupPassword(
    @Caller() context: Context,
    @PortalSession() session: Session,
    @Param() path: NamePath,
    @Body() body: GroupCollectionBody,
  ): Promise<GroupCopy> {
    return this.commands.execute(
      new CollectGroupPassword(context, { ...body, session, name: path.name }),
    );
  }
}
