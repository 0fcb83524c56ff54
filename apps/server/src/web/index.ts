import { AssetsController } from './assets.controller';
import { AccountPages } from './console/accounts';
import { AssistedResetPages } from './console/assisted-reset';
import { ClientPages } from './console/clients';
import { DashboardPages } from './console/dashboard';
import { GroupPages } from './console/groups';
import { IncidentPages } from './console/incidents';
import { PolicyPages } from './console/policy';
import { ResetLogPages } from './console/reset-log';
import { StaffRolesPages } from './console/staff-roles';
import { SystemPages } from './console/systems';
import { TimelinePages } from './console/timeline';
import { ClaimPages } from './portal/claim';
import { CompromisePages } from './portal/compromise';
import { GroupPasswordPages } from './portal/group-password';
import { HomePages } from './portal/home';
import { PasswordPages } from './portal/password';
import { PoliciesPages } from './portal/policies';
import { QuestionsPages } from './portal/questions';
import { RecoveryPages } from './portal/recovery';
import { SignInPages } from './portal/sign-in';
import { GetClaimOwnerHandler } from './queries/get-claim-owner';
import { GetOverviewHandler } from './queries/get-overview';
import { GetPasswordUseHandler } from './queries/get-password-use';
import { GetTimelinePageHandler } from './queries/get-timeline-page';
import { Renderer } from './renderer';

export { PageFilter } from './page-filter';

const PORTAL = [
  ClaimPages,
  CompromisePages,
  GroupPasswordPages,
  HomePages,
  PasswordPages,
  PoliciesPages,
  QuestionsPages,
  RecoveryPages,
  SignInPages,
];

const CONSOLE = [
  AccountPages,
  AssistedResetPages,
  ClientPages,
  DashboardPages,
  GroupPages,
  IncidentPages,
  PolicyPages,
  ResetLogPages,
  StaffRolesPages,
  SystemPages,
  TimelinePages,
];

export const WEB_CONTROLLERS = [AssetsController, ...PORTAL, ...CONSOLE];

export const WEB_PROVIDERS = [
  Renderer,
  GetClaimOwnerHandler,

  GetOverviewHandler,
  GetPasswordUseHandler,
  GetTimelinePageHandler,
];
