import { AccountPages } from './accounts';
import { AssistedResetPages } from './assisted-reset';
import { ClientPages } from './clients';
import { DashboardPages } from './dashboard';
import { GroupPages } from './groups';
import { IncidentPages } from './incidents';
import { PolicyPages } from './policy';
import { ResetLogPages } from './reset-log';
import { StaffRolesPages } from './staff-roles';
import { SystemPages } from './systems';
import { TimelinePages } from './timeline';

export const CONSOLE = [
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
