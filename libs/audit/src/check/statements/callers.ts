import type { Role } from '@passledger/domain';
import { moment } from '../../words';
import { LEEWAY, type Seen } from '../seen';
import { breach, must, type Statement } from '../statement';

export const knownCallers: Statement = {
  id: 'known-caller',
  clause: '2',
  says: 'A client acts only between its registration and its revocation, and no one acts with a role that they were not given.',
  onAny(event, past) {
    const { kind, id = '', name, roles = [] } = event.actor;
    let given: readonly Role[];
    if (kind === 'client') {
      const client = past.clients.get(id);
      if (!client) return breach(`The client ${name} was never registered.`);
      if (event.at > client.revokedAt + LEEWAY) {
        return breach(`The client ${name} was revoked at ${moment(client.revokedAt)}.`);
      }
      given = client.roles;
    } else if (kind === 'person' && roles.length > 0) {
      const person = past.of({ stream: `account-${name}` });
      const lately = (person.formerRoles ?? []).filter(({ until }) => event.at <= until);
      given = [...(person.roles ?? []), ...lately.map(({ role }) => role)];
    } else {
      return undefined;
    }
    const taken = roles.filter((role) => !given.includes(role));
    return must(taken.length === 0, `${name} acted as ${taken.join(' and ')} without that role.`);
  },
};

/** Besides `admin`. */
const ROLES_FOR: Partial<Record<Seen['type'], readonly Role[]>> = {
  AccountRegistered: ['provisioner'],
  PasswordImported: [],
  InitialPasswordIssued: ['provisioner'],
  AssistedResetPerformed: ['helpdesk'],
  AccessSuspended: ['security'],
  AccessReinstated: ['security'],
  StaffRolesAssigned: [],
  ClientCreated: [],
  PolicyAmended: [],
};

export const rightRoles: Statement = {
  id: 'right-role',
  clause: '2',
  says: 'Registering, issuing, resetting, suspending, granting roles and amending the policy each need their role.',
  onAny({ type, actor }) {
    const allowed = ROLES_FOR[type];
    // An operator holds the master key, and so every power.
    if (!allowed || actor.kind === 'operator' || actor.kind === 'service') return undefined;
    return must(
      (actor.roles ?? []).some((role) => role === 'admin' || allowed.includes(role)),
      `${actor.name} did not hold the role ${allowed[0] ?? 'admin'}.`,
    );
  },
};
