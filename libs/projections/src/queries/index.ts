import { Module } from '@nestjs/common';
import { Standards } from '../standards';
import { ExportLogHandler, GetCheckpointHandler, GetPublicKeyHandler } from './audit-trail';
import { CheckPasswordHandler } from './check-password';
import { GetClientHandler, ListClientsHandler } from './clients';
import { FollowEventsHandler } from './follow-events';
import { GetAccountHandler } from './get-account';
import { GetAccountDetailsHandler } from './get-account-details';
import { GetClaimOwnerHandler } from './get-claim-owner';
import { GetDashboardHandler } from './get-dashboard';
import { GetHistoryWindowHandler } from './get-history-window';
import { GetMetricsHandler } from './get-metrics';
import { GetNoteHandler } from './get-note';
import { GetOverviewHandler } from './get-overview';
import { GetPasswordUseHandler } from './get-password-use';
import { GetPolicyHandler } from './get-policy';
import { GetTimelineHandler } from './get-timeline';
import { GetTimelinePageHandler } from './get-timeline-page';
import { GetGroupHandler, ListGroupsHandler } from './groups';
import { ListAccountsHandler } from './list-accounts';
import { ListEventsHandler } from './list-events';
import { ListOwnGroupsHandler } from './list-own-groups';
import { ListPolicyVersionsHandler } from './list-policy-versions';
import { ListResetsHandler } from './list-resets';
import { OpenRecoveryLinkHandler } from './open-recovery-link';
import { GetSystemHandler, ListSystemAccountsHandler, ListSystemsHandler } from './systems';

export * from './audit-trail';
export * from './check-password';
export * from './clients';
export * from './directory-page';
export * from './follow-events';
export * from './get-account-details';
export * from './get-account';
export * from './get-claim-owner';
export * from './get-dashboard';
export * from './get-history-window';
export * from './get-metrics';
export * from './get-note';
export * from './get-overview';
export * from './get-password-use';
export * from './get-policy';
export * from './get-timeline-page';
export * from './get-timeline';
export * from './groups';
export * from './list-accounts';
export * from './list-events';
export * from './list-own-groups';
export * from './list-policy-versions';
export * from './list-resets';
export * from './open-recovery-link';
export * from './stretches';
export * from './systems';

@Module({
  providers: [
    ExportLogHandler,
    GetPublicKeyHandler,
    GetCheckpointHandler,
    CheckPasswordHandler,
    GetClientHandler,
    ListClientsHandler,
    FollowEventsHandler,
    GetAccountDetailsHandler,
    GetAccountHandler,
    GetClaimOwnerHandler,
    GetDashboardHandler,
    GetHistoryWindowHandler,
    GetMetricsHandler,
    GetNoteHandler,
    GetOverviewHandler,
    GetPasswordUseHandler,
    GetPolicyHandler,
    GetTimelinePageHandler,
    GetTimelineHandler,
    GetGroupHandler,
    ListGroupsHandler,
    ListAccountsHandler,
    ListEventsHandler,
    ListOwnGroupsHandler,
    ListPolicyVersionsHandler,
    ListResetsHandler,
    OpenRecoveryLinkHandler,
    GetSystemHandler,
    ListSystemAccountsHandler,
    ListSystemsHandler,
    Standards,
  ],
  exports: [Standards],
})
export class QueriesModule {}
