import { AccessPages } from './access';
import { AccountPages } from './account';
import { AccountsPages } from './accounts';
import { AssistedResetPages } from './assisted-reset';
import { AuditPages } from './audit';
import { ClientPages } from './clients';
import { CompromiseReportPages } from './compromises';
import { DashboardPages } from './dashboard';
import { EventPages } from './events';
import { GroupPages } from './groups';
import { IncidentPages } from './incidents';
import { MailPages } from './mail';
import { PolicyPages } from './policy';
import { ProvisioningPages } from './provisioning';
import { ResetLogPages } from './reset-log';
import { StaffRolesPages } from './staff-roles';
import { SystemPages } from './systems';
import { TimelinePages } from './timeline';

export const CONSOLE = [
  AccessPages,
  AccountPages,
  AccountsPages,
  AssistedResetPages,
  AuditPages,
  ClientPages,
  CompromiseReportPages,
  DashboardPages,
  EventPages,
  GroupPages,
  IncidentPages,
  MailPages,
  PolicyPages,
  ProvisioningPages,
  ResetLogPages,
  StaffRolesPages,
  SystemPages,
  TimelinePages,
];
