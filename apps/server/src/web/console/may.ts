import { ROLES, type Role } from '@passledger/domain';
import { AccountsController } from '../../api/accounts.controller';
import { AuditController } from '../../api/audit.controller';
import { ClientsController } from '../../api/clients.controller';
import { GroupsController } from '../../api/groups.controller';
import { IncidentsController } from '../../api/incidents.controller';
import { PasswordsController } from '../../api/passwords.controller';
import { PolicyController } from '../../api/policy.controller';
import { SystemsController } from '../../api/systems.controller';
import { ROUTE_SPEC, type RouteSpec } from '../../http/route-spec';

function rolesOf<Api>(controller: { prototype: Api }, method: keyof Api & string): readonly Role[] {
  const { access } = Reflect.getMetadata(
    ROUTE_SPEC,
    controller.prototype[method] as object,
  ) as RouteSpec;
  if (typeof access === 'string') throw new Error(`${method} is not a route for staff.`);
  return access;
}

/** Who may do what. Each list is read off the API's route, so that the two cannot drift apart. */
export const MAY = {
  enter: ROLES,
  readDashboard: rolesOf(AuditController, 'getDashboard'),
  listResets: rolesOf(AuditController, 'listResets'),
  downloadResets: rolesOf(AuditController, 'downloadResets'),
  readTimeline: rolesOf(AuditController, 'listAccountEvents'),

  listAccounts: rolesOf(AccountsController, 'listAccounts'),
  readAccount: rolesOf(AccountsController, 'getAccount'),
  readDetails: rolesOf(AccountsController, 'getAccountDetails'),
  readNotes: rolesOf(AccountsController, 'getNote'),
  assignRoles: rolesOf(AccountsController, 'assignStaffRoles'),
  reset: rolesOf(PasswordsController, 'assistedReset'),

  suspend: rolesOf(IncidentsController, 'suspendAccess'),
  reinstate: rolesOf(IncidentsController, 'reinstateAccess'),
  reportCompromises: rolesOf(IncidentsController, 'reportCompromises'),

  readPolicy: rolesOf(PolicyController, 'listPolicyVersions'),
  amendPolicy: rolesOf(PolicyController, 'amendPolicy'),

  listSystems: rolesOf(SystemsController, 'listSystems'),
  readSystem: rolesOf(SystemsController, 'listSystemAccounts'),
  registerSystem: rolesOf(SystemsController, 'registerSystem'),
  changeOwner: rolesOf(SystemsController, 'changeSystemOwner'),
  setRequirements: rolesOf(SystemsController, 'setSystemRequirements'),
  grantAccess: rolesOf(SystemsController, 'grantSystemAccess'),
  withdrawAccess: rolesOf(SystemsController, 'withdrawSystemAccess'),

  listGroups: rolesOf(GroupsController, 'listGroups'),
  readGroup: rolesOf(GroupsController, 'getGroup'),
  createGroup: rolesOf(GroupsController, 'createGroup'),
  closeGroup: rolesOf(GroupsController, 'closeGroup'),
  addMember: rolesOf(GroupsController, 'addGroupMember'),
  removeMember: rolesOf(GroupsController, 'removeGroupMember'),
  replaceGroupPassword: rolesOf(GroupsController, 'replaceGroupPassword'),

  readClients: rolesOf(ClientsController, 'listClients'),
  createClient: rolesOf(ClientsController, 'createClient'),
  setAddressRanges: rolesOf(ClientsController, 'setClientAddressRanges'),
  revokeClient: rolesOf(ClientsController, 'revokeClient'),
};
