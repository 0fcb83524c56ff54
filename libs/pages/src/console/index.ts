import { AccountPages } from './accounts/account';
import { AccountsPages } from './accounts/accounts';
import { ProvisioningPages } from './accounts/provisioning';
import { StaffRolesPages } from './accounts/staff-roles';
import { TimelinePages } from './accounts/timeline';
import { AccessPages } from './audit/access';
import { AuditPages } from './audit/audit';
import { EventPages } from './audit/events';
import { ClientPages } from './clients/clients';
import { DashboardPages } from './dashboard/dashboard';
import { GroupPages } from './groups/groups';
import { CompromiseReportPages } from './incidents/compromises';
import { IncidentPages } from './incidents/incidents';
import { MailPages } from './mail/mail';
import { AssistedResetPages } from './passwords/assisted-reset';
import { ResetLogPages } from './passwords/reset-log';
import { PolicyPages } from './policy/policy';
import { SystemPages } from './systems/systems';
import { WebhookPages } from './webhooks/webhooks';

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
  WebhookPages,
];
