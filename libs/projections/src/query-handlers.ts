import { GetAccountHandler } from './queries/get-account';
import { GetAccountDetailsHandler } from './queries/get-account-details';
import { GetDashboardHandler } from './queries/get-dashboard';
import { GetHistoryWindowHandler } from './queries/get-history-window';
import { GetNoteHandler } from './queries/get-note';
import { GetGroupHandler, ListGroupsHandler } from './queries/groups';
import { ListAccountsHandler } from './queries/list-accounts';
import { GetClientHandler, ListClientsHandler } from './queries/clients';
import { ListEventsHandler } from './queries/list-events';
import { ListOwnGroupsHandler } from './queries/list-own-groups';
import { ListPolicyVersionsHandler } from './queries/list-policy-versions';
import { ListResetsHandler } from './queries/list-resets';
import { GetSystemHandler, ListSystemsHandler } from './queries/systems';

export const QUERY_HANDLERS = [
  GetAccountHandler,
  GetAccountDetailsHandler,
  GetDashboardHandler,
  GetHistoryWindowHandler,
  GetNoteHandler,
  GetGroupHandler,
  ListGroupsHandler,
  ListAccountsHandler,
  GetClientHandler,
  ListClientsHandler,
  ListEventsHandler,
  ListOwnGroupsHandler,
  ListPolicyVersionsHandler,
  ListResetsHandler,
  GetSystemHandler,
  ListSystemsHandler,
];
