import { refOf, type AuditEvent, type EventRef } from '../audit-event';
import type { PasswordLife } from './password';

export interface GroupState {
  /** The time at which each member joined, by account name. */
  readonly members: Map<string, number>;
  password?: PasswordLife & {
    readonly event: EventRef;
    readonly copyId: string;
    readonly collectors: Set<string>;
  };
  /** Events that have happened to members since the password was made, and call for a new one. */
  causes: { readonly accountName: string; readonly event: EventRef }[];
}

/** `reportsCount` says whether a compromise calls for a new password, as it does from release 2. */
export function trackGroups(
  groups: Map<string, GroupState>,
  event: AuditEvent,
  reportsCount: boolean,
): void {
  const { subject, at } = event;
  const group = groups.get(subject);
  const callsForNew = (where: (group: GroupState) => boolean | undefined): void => {
    for (const each of groups.values()) {
      if (where(each)) each.causes.push({ accountName: subject, event: refOf(event) });
    }
  };

  switch (event.type) {
    case 'GroupCreated':
      groups.set(subject, {
        members: new Map(event.data.members.map((name) => [name, at])),
        causes: [],
      });
      break;
    case 'GroupMemberAdded':
      group?.members.set(event.data.accountName, at);
      break;
    case 'GroupMemberRemoved':
      group?.members.delete(event.data.accountName);
      break;
    case 'GroupPasswordGenerated': {
      if (!group) break;
      const { copyId, expiresAt, policyVersion } = event.data;
      const life = { at, expiresAt, policyVersion };
      group.password = { ...life, event: refOf(event), copyId, collectors: new Set() };
      group.causes = [];
      break;
    }
    case 'GroupPasswordCollected':
      group?.password?.collectors.add(event.data.accountName);
      break;
    case 'GroupClosed':
      groups.delete(subject);
      break;
    case 'AccessSuspended':
      if (!event.data.systems) callsForNew(({ members }) => members.has(subject));
      break;
    case 'AccountErased':
      callsForNew(({ members }) => members.has(subject));
      break;
    case 'CompromiseReported':
      if (reportsCount) callsForNew(({ password }) => password?.collectors.has(subject));
      break;
    default:
  }
}
