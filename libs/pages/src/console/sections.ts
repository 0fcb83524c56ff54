import type { MessageType } from '@passledger/bus';
import { ReportCompromises } from '@passledger/commands';
import {
  ExportLog,
  GetAccount,
  GetDashboard,
  ListAccess,
  ListClients,
  ListDormantAccounts,
  ListEvents,
  ListGroups,
  ListPolicyVersions,
  ListResets,
  ListSystems,
  ListWebhooks,
} from '@passledger/queries';
import type { Link } from '../components/document';

export interface NavigationItem extends Link {
  readonly sends: MessageType;
}

export function accountPath(accountName: string): string {
  return `/console/accounts/${accountName}`;
}

export const AUDIT_LINKS: readonly NavigationItem[] = [
  { path: '/console/resets', label: 'Reset log', sends: ListResets },
  { path: '/console/access', label: 'Access record', sends: ListAccess },
  { path: '/console/events', label: 'Events', sends: ListEvents },
  { path: '/console/dormant', label: 'Dormant accounts', sends: ListDormantAccounts },
  { path: '/console/audit', label: 'Export and report', sends: ExportLog },
];

const SECTIONS: readonly NavigationItem[] = [
  { path: '/console/dashboard', label: 'Dashboard', sends: GetDashboard },
  { path: '/console/accounts', label: 'Accounts', sends: GetAccount },
  { path: '/console/incidents', label: 'Incidents', sends: ReportCompromises },
  ...AUDIT_LINKS,
  { path: '/console/systems', label: 'Systems', sends: ListSystems },
  { path: '/console/groups', label: 'Groups', sends: ListGroups },
  { path: '/console/clients', label: 'API clients', sends: ListClients },
  { path: '/console/webhooks', label: 'Webhooks', sends: ListWebhooks },
  { path: '/console/policy', label: 'Policy', sends: ListPolicyVersions },
];

/** The audit pages share one tab, which links to the open one, or else to the first. */
export function tabsFor(may: (type: MessageType) => boolean, route = ''): Link[] {
  const open = SECTIONS.filter(({ sends }) => may(sends));
  const audit = open.filter((link) => AUDIT_LINKS.includes(link));
  const shown = audit.find(({ path }) => route.startsWith(path)) ?? audit[0];
  return open.flatMap((link) => {
    if (link === shown) return { path: link.path, label: 'Audit' };
    return audit.includes(link) ? [] : link;
  });
}
