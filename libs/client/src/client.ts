/* eslint-disable max-lines -- a flat list of the routes, with no logic of its own */
import { path } from './address';
import type { AuditEvent } from './audit-event';
import type {
  CallOptions,
  ClientOptions,
  CommandOptions,
  FeedOptions,
  SignalFeedOptions,
} from './options';
import type { Paged } from './paged';
import { RequestSender } from './request-sender';
import type * as T from './types';

/**
 * One method for each operation of the OpenAPI document, under its `operationId`. The arguments are
 * the values in the path, then the body or the query, then the options.
 */
export class PassledgerClient implements T.Operations {
  private readonly send: RequestSender;

  constructor(options: ClientOptions) {
    this.send = new RequestSender(options);
  }

  // Accounts

  registerAccount(body: T.NewAccount, options?: CommandOptions): Promise<T.RegisterAccountAnswer> {
    return this.send.command('POST', '/v1/accounts', body, options);
  }

  listAccounts(query?: T.AccountsQuery, options?: CallOptions): Paged<T.AccountSummary> {
    return this.send.list('/v1/accounts', query, options);
  }

  /** The account list as CSV. */
  downloadAccounts(
    query?: T.DownloadAccountsQuery,
    options?: CallOptions,
  ): AsyncIterable<Uint8Array> {
    return this.send.download('/v1/accounts.csv', 'text/csv', query, options);
  }

  getAccount(name: string, query?: T.GetAccountQuery, options?: CallOptions): Promise<T.Account> {
    return this.send.get(path`/v1/accounts/${name}`, query, options);
  }

  updateAccount(name: string, body: T.AccountChanges, options?: CommandOptions): Promise<void> {
    return this.send.command('PATCH', path`/v1/accounts/${name}`, body, options);
  }

  eraseAccount(name: string, options?: CommandOptions): Promise<void> {
    return this.send.command('DELETE', path`/v1/accounts/${name}`, undefined, options);
  }

  getAccountDetails(name: string, options?: CallOptions): Promise<T.AccountDetails> {
    return this.send.get(path`/v1/accounts/${name}/details`, {}, options);
  }

  getHistoryWindow(
    name: string,
    query?: T.GetHistoryWindowQuery,
    options?: CallOptions,
  ): Paged<T.GetHistoryWindowItem> {
    return this.send.list(path`/v1/accounts/${name}/history`, query, options);
  }

  getNote(name: string, noteId: string, options?: CallOptions): Promise<T.GetNoteAnswer> {
    return this.send.get(path`/v1/accounts/${name}/notes/${noteId}`, {}, options);
  }

  assignStaffRoles(name: string, body: T.StaffRolesBody, options?: CommandOptions): Promise<void> {
    return this.send.command('PUT', path`/v1/accounts/${name}/roles`, body, options);
  }

  importAccounts(body: T.Import, options?: CallOptions): Promise<T.ImportAccountsAnswer> {
    return this.send.repeatable('/v1/imports', body, options);
  }

  previewStaffRoles(
    name: string,
    body: T.StaffRolesBody,
    options?: CallOptions,
  ): Promise<T.PreviewStaffRolesAnswer> {
    return this.send.repeatable(path`/v1/accounts/${name}/roles/preview`, body, options);
  }

  liftLock(name: string, options?: CommandOptions): Promise<void> {
    return this.send.command('DELETE', path`/v1/accounts/${name}/lock`, undefined, options);
  }

  resolveAccounts(body: T.LinesBody, options?: CallOptions): Promise<T.ResolveAccountsAnswer> {
    return this.send.repeatable('/v1/account-lookups', body, options);
  }

  getAdministrators(options?: CallOptions): Promise<T.Administrators> {
    return this.send.get('/v1/administrators', {}, options);
  }

  previewSuspension(
    body: T.SuspensionPreviewBody,
    options?: CallOptions,
  ): Promise<T.SuspensionPreview> {
    return this.send.repeatable('/v1/suspension-previews', body, options);
  }

  getReadiness(options?: CallOptions): Promise<T.Readiness> {
    return this.send.get('/v1/readiness', {}, options);
  }

  // Passwords

  issueInitialPassword(name: string, options?: CommandOptions): Promise<T.Expiry> {
    return this.send.command('POST', path`/v1/accounts/${name}/initial-password`, {}, options);
  }

  collectPassword(body: T.TokenBody, options?: CallOptions): Promise<T.CollectedPassword> {
    return this.send.once('POST', '/v1/claims', body, options);
  }

  changePassword(
    name: string,
    body: T.ChangePasswordBody,
    options?: CommandOptions,
  ): Promise<T.Expiry> {
    return this.send.command('POST', path`/v1/accounts/${name}/password`, body, options);
  }

  assistedReset(
    name: string,
    body: T.AssistedResetBody,
    options?: CommandOptions,
  ): Promise<T.Expiry> {
    return this.send.command('POST', path`/v1/accounts/${name}/assisted-reset`, body, options);
  }

  verifyPassword(body: T.VerificationBody, options?: CommandOptions): Promise<T.Verdict> {
    return this.send.command('POST', '/v1/verifications', body, options);
  }

  checkPassword(body: T.PasswordCheckBody, options?: CallOptions): Promise<T.PasswordCheck> {
    return this.send.repeatable('/v1/password-checks', body, options);
  }

  // Portal. Except for `signIn`, these need a client whose key is a portal token.

  signIn(body: T.Credentials, options?: CallOptions): Promise<T.SignedIn> {
    return this.send.once('POST', '/v1/portal/sessions', body, options);
  }

  getSession(options?: CallOptions): Promise<T.OwnSession> {
    return this.send.get('/v1/portal/session', {}, options);
  }

  signOut(options?: CallOptions): Promise<void> {
    return this.send.once('DELETE', '/v1/portal/session', undefined, options);
  }

  acknowledgePolicies(options?: CommandOptions): Promise<void> {
    return this.send.command('POST', '/v1/portal/acknowledgement', {}, options);
  }

  setSecurityQuestions(body: T.SecurityQuestionsBody, options?: CommandOptions): Promise<void> {
    return this.send.command('PUT', '/v1/portal/security-questions', body, options);
  }

  choosePassword(body: T.ChoosePasswordBody, options?: CommandOptions): Promise<T.Expiry> {
    return this.send.command('POST', '/v1/portal/password', body, options);
  }

  reportOwnCompromise(
    body: T.OwnCompromiseBody,
    options?: CallOptions,
  ): Promise<T.ReportOwnCompromiseAnswer> {
    return this.send.once('POST', '/v1/portal/compromise-reports', body, options);
  }

  listOwnGroups(query?: T.ListOwnGroupsQuery, options?: CallOptions): Paged<T.ListOwnGroupsItem> {
    return this.send.list('/v1/portal/groups', query, options);
  }

  collectGroupPassword(
    name: string,
    body: T.GroupCollectionBody,
    options?: CommandOptions,
  ): Promise<T.GroupCopy> {
    return this.send.command('POST', path`/v1/portal/groups/${name}/collection`, body, {
      ...options,
      shownOnce: 'password',
    });
  }

  listOwnSessions(query?: T.ListOwnSessionsQuery, options?: CallOptions): Paged<T.OpenSession> {
    return this.send.list('/v1/portal/sessions', query, options);
  }

  endOtherSessions(options?: CommandOptions): Promise<void> {
    return this.send.command('DELETE', '/v1/portal/sessions', undefined, options);
  }

  endOwnSession(id: string, options?: CommandOptions): Promise<void> {
    return this.send.command('DELETE', path`/v1/portal/sessions/${id}`, undefined, options);
  }

  getOwnDetails(options?: CallOptions): Promise<T.AccountDetails> {
    return this.send.get('/v1/portal/details', {}, options);
  }

  proposeRecoveryAddress(body: T.RecoveryAddressBody, options?: CommandOptions): Promise<void> {
    return this.send.command('POST', '/v1/portal/recovery-address', body, options);
  }

  confirmRecoveryAddress(body: T.TokenBody, options?: CommandOptions): Promise<void> {
    return this.send.command('POST', '/v1/portal/recovery-address/confirmation', body, options);
  }

  // Recovery

  requestRecovery(body: T.RecoveryRequestBody, options?: CallOptions): Promise<void> {
    return this.send.once('POST', '/v1/recovery-requests', body, options);
  }

  openRecoveryLink(body: T.TokenBody, options?: CallOptions): Promise<T.OpenRecoveryLinkAnswer> {
    return this.send.repeatable('/v1/recovery-questions', body, options);
  }

  recoverPassword(body: T.Recovery, options?: CommandOptions): Promise<T.Expiry> {
    return this.send.command('POST', '/v1/recoveries', body, options);
  }

  // Incidents

  suspendAccess(
    name: string,
    body: T.Suspension,
    options?: CommandOptions,
  ): Promise<T.SuspendAccessAnswer> {
    return this.send.command('POST', path`/v1/accounts/${name}/suspension`, body, options);
  }

  reinstateAccess(
    name: string,
    body: T.ReinstatementBody = {},
    options?: CommandOptions,
  ): Promise<void> {
    return this.send.command('DELETE', path`/v1/accounts/${name}/suspension`, body, options);
  }

  reportCompromise(
    name: string,
    body: T.Compromise,
    options?: CommandOptions,
  ): Promise<T.ReportCompromiseAnswer> {
    return this.send.command('POST', path`/v1/accounts/${name}/compromise-reports`, body, options);
  }

  reportCompromises(
    body: T.CompromisesBody,
    options?: CommandOptions,
  ): Promise<T.ReportCompromisesAnswer> {
    return this.send.command('POST', '/v1/compromise-reports', body, options);
  }

  // Policy

  getPolicy(options?: CallOptions): Promise<T.PolicyVersion> {
    return this.send.get('/v1/policy', {}, options);
  }

  listPolicyVersions(
    query?: T.ListPolicyVersionsQuery,
    options?: CallOptions,
  ): Paged<T.PolicyVersion> {
    return this.send.list('/v1/policy/versions', query, options);
  }

  getPolicyPresets(options?: CallOptions): Promise<T.GetPolicyPresetsAnswer> {
    return this.send.get('/v1/policy/presets', {}, options);
  }

  amendPolicy(body: T.Amendment, options?: CommandOptions): Promise<T.AmendmentOutcome> {
    return this.send.command('POST', '/v1/policy/amendments', body, options);
  }

  // Systems

  registerSystem(body: T.NewSystem, options?: CommandOptions): Promise<T.RegisterSystemAnswer> {
    return this.send.command('POST', '/v1/systems', body, options);
  }

  listSystems(query?: T.ListSystemsQuery, options?: CallOptions): Paged<T.System> {
    return this.send.list('/v1/systems', query, options);
  }

  getSystem(name: string, options?: CallOptions): Promise<T.System> {
    return this.send.get(path`/v1/systems/${name}`, {}, options);
  }

  changeSystemOwner(name: string, body: T.SystemOwner, options?: CommandOptions): Promise<void> {
    return this.send.command('PUT', path`/v1/systems/${name}/owner`, body, options);
  }

  setSystemRequirements(
    name: string,
    body: T.Requirements,
    options?: CommandOptions,
  ): Promise<void> {
    return this.send.command('PUT', path`/v1/systems/${name}/requirements`, body, options);
  }

  listSystemAccounts(
    name: string,
    query?: T.ListSystemAccountsQuery,
    options?: CallOptions,
  ): Paged<T.ListSystemAccountsItem> {
    return this.send.list(path`/v1/systems/${name}/accounts`, query, options);
  }

  grantSystemAccess(name: string, accountName: string, options?: CommandOptions): Promise<void> {
    return this.send.command('PUT', path`/v1/systems/${name}/accounts/${accountName}`, {}, options);
  }

  withdrawSystemAccess(name: string, accountName: string, options?: CommandOptions): Promise<void> {
    return this.send.command(
      'DELETE',
      path`/v1/systems/${name}/accounts/${accountName}`,
      undefined,
      options,
    );
  }

  previewRequirements(
    name: string,
    body: T.Requirements,
    options?: CallOptions,
  ): Promise<T.RequirementsPreview> {
    return this.send.repeatable(path`/v1/systems/${name}/requirements/preview`, body, options);
  }

  // Groups

  createGroup(body: T.NewGroup, options?: CommandOptions): Promise<T.CreateGroupAnswer> {
    return this.send.command('POST', '/v1/groups', body, options);
  }

  listGroups(query?: T.ListGroupsQuery, options?: CallOptions): Paged<T.Group> {
    return this.send.list('/v1/groups', query, options);
  }

  getGroup(name: string, options?: CallOptions): Promise<T.Group> {
    return this.send.get(path`/v1/groups/${name}`, {}, options);
  }

  closeGroup(name: string, options?: CommandOptions): Promise<void> {
    return this.send.command('DELETE', path`/v1/groups/${name}`, undefined, options);
  }

  addGroupMember(name: string, accountName: string, options?: CommandOptions): Promise<void> {
    return this.send.command('PUT', path`/v1/groups/${name}/members/${accountName}`, {}, options);
  }

  removeGroupMember(name: string, accountName: string, options?: CommandOptions): Promise<void> {
    return this.send.command(
      'DELETE',
      path`/v1/groups/${name}/members/${accountName}`,
      undefined,
      options,
    );
  }

  replaceGroupPassword(name: string, options?: CommandOptions): Promise<void> {
    return this.send.command('POST', path`/v1/groups/${name}/password`, {}, options);
  }

  verifyGroupPassword(
    name: string,
    body: T.GroupVerificationBody,
    options?: CommandOptions,
  ): Promise<T.Verdict> {
    return this.send.command('POST', path`/v1/groups/${name}/verifications`, body, options);
  }

  // API clients

  createClient(body: T.NewApiClient, options?: CommandOptions): Promise<T.CreatedApiClient> {
    return this.send.command('POST', '/v1/clients', body, { ...options, shownOnce: 'key' });
  }

  listClients(query?: T.ListClientsQuery, options?: CallOptions): Paged<T.ApiClient> {
    return this.send.list('/v1/clients', query, options);
  }

  setClientAddressRanges(
    id: string,
    body: T.AddressRangesBody,
    options?: CommandOptions,
  ): Promise<void> {
    return this.send.command('PUT', path`/v1/clients/${id}/address-ranges`, body, options);
  }

  revokeClient(id: string, options?: CommandOptions): Promise<void> {
    return this.send.command('DELETE', path`/v1/clients/${id}`, undefined, options);
  }

  // Signals

  listSignals(query?: T.ListSignalsQuery, options?: CallOptions): Paged<T.Signal> {
    return this.send.list('/v1/signals', query, options);
  }

  /** Each signal as it comes. It reconnects by itself, and ends when you leave the loop or abort. */
  followSignals({ type, ...options }: SignalFeedOptions = {}): AsyncIterable<T.Signal> {
    return this.send.follow('/v1/signals/feed', { type }, options);
  }

  // Webhooks

  createWebhook(body: T.NewWebhook, options?: CommandOptions): Promise<T.CreatedWebhook> {
    return this.send.command('POST', '/v1/webhooks', body, { ...options, shownOnce: 'secret' });
  }

  listWebhooks(query?: T.PageQuery, options?: CallOptions): Paged<T.Webhook> {
    return this.send.list('/v1/webhooks', query, options);
  }

  getWebhook(id: string, options?: CallOptions): Promise<T.Webhook> {
    return this.send.get(path`/v1/webhooks/${id}`, {}, options);
  }

  testWebhook(id: string, options?: CallOptions): Promise<T.WebhookTestResult> {
    return this.send.once('POST', path`/v1/webhooks/${id}/test`, undefined, options);
  }

  resumeWebhook(id: string, options?: CommandOptions): Promise<void> {
    return this.send.command('POST', path`/v1/webhooks/${id}/resume`, undefined, options);
  }

  skipWebhookSignal(id: string, body: T.WebhookSkipBody, options?: CommandOptions): Promise<void> {
    return this.send.command('POST', path`/v1/webhooks/${id}/skip`, body, options);
  }

  replayWebhook(id: string, body: T.WebhookReplayBody, options?: CommandOptions): Promise<void> {
    return this.send.command('POST', path`/v1/webhooks/${id}/replay`, body, options);
  }

  replaceWebhookSecret(id: string, options?: CommandOptions): Promise<T.ReplacedWebhookSecret> {
    const once = { ...options, shownOnce: 'secret' };
    return this.send.command('POST', path`/v1/webhooks/${id}/secret`, undefined, once);
  }

  removeWebhook(id: string, options?: CommandOptions): Promise<void> {
    return this.send.command('DELETE', path`/v1/webhooks/${id}`, undefined, options);
  }

  // Audit

  listResets(query?: T.ListResetsQuery, options?: CallOptions): Paged<T.Reset> {
    return this.send.list('/v1/audit/resets', query, options);
  }

  listEvents(query?: T.ListEventsQuery, options?: CallOptions): Paged<AuditEvent> {
    return this.send.list('/v1/audit/events', query, options);
  }

  listAccountEvents(
    name: string,
    query?: T.ListAccountEventsQuery,
    options?: CallOptions,
  ): Paged<AuditEvent> {
    return this.send.list(path`/v1/accounts/${name}/events`, query, options);
  }

  getDashboard(options?: CallOptions): Promise<T.Dashboard> {
    return this.send.get('/v1/dashboard', {}, options);
  }

  listTrends(query?: T.ListTrendsQuery, options?: CallOptions): Paged<T.TrendPeriod> {
    return this.send.list('/v1/trends', query, options);
  }

  /** The trends as CSV. */
  downloadTrends(query?: T.DownloadTrendsQuery, options?: CallOptions): AsyncIterable<Uint8Array> {
    return this.send.download('/v1/trends.csv', 'text/csv', query, options);
  }

  /** The reset log as CSV. */
  downloadResets(query?: T.ResetFilter, options?: CallOptions): AsyncIterable<Uint8Array> {
    return this.send.download('/v1/audit/resets.csv', 'text/csv', query, options);
  }

  getTimeline(
    name: string,
    query?: T.GetTimelineQuery,
    options?: CallOptions,
  ): Paged<T.TimelineEntry> {
    return this.send.list(path`/v1/accounts/${name}/timeline`, query, options);
  }

  /** The whole log as JSON Lines, with its signed checkpoint. */
  exportLog(options?: CallOptions): AsyncIterable<Uint8Array> {
    return this.send.download('/v1/audit/export', 'application/x-ndjson', {}, options);
  }

  /** The notes and the access record that go with an export, which must be made first. */
  exportAnnex(query?: T.ExportAnnexQuery, options?: CallOptions): AsyncIterable<Uint8Array> {
    return this.send.download('/v1/audit/annex', 'application/x-ndjson', query, options);
  }

  getPublicKey(options?: CallOptions): Promise<T.PublicKey> {
    return this.send.get('/v1/audit/public-key', {}, options);
  }

  getCheckpoint(options?: CallOptions): Promise<T.Checkpoint> {
    return this.send.get('/v1/audit/checkpoint', {}, options);
  }

  /** The live feed. It reconnects by itself, and ends when you leave the loop or abort. */
  followEvents(options?: FeedOptions): AsyncIterable<AuditEvent> {
    return this.send.follow('/v1/audit/feed', {}, options);
  }

  listAccess(query?: T.ListAccessQuery, options?: CallOptions): Paged<T.AccessRow, T.AccessPage> {
    return this.send.list('/v1/audit/access', query, options);
  }

  listDormantAccounts(query?: T.ListDormantAccountsQuery, options?: CallOptions): Paged<T.LastUse> {
    return this.send.list('/v1/audit/dormant-accounts', query, options);
  }

  getAccountUse(
    name: string,
    query?: T.GetAccountUseQuery,
    options?: CallOptions,
  ): Promise<T.AccountUse> {
    return this.send.get(path`/v1/accounts/${name}/use`, query, options);
  }

  listPasswordUses(
    name: string,
    query?: T.ListPasswordUsesQuery,
    options?: CallOptions,
  ): Promise<T.Sources> {
    return this.send.get(path`/v1/accounts/${name}/password-uses`, query, options);
  }

  listOwnSignIns(query?: T.ListOwnSignInsQuery, options?: CallOptions): Paged<T.SignInRow> {
    return this.send.list('/v1/portal/sign-ins', query, options);
  }

  // Health

  /** In the text format of Prometheus. */
  getMetrics(options?: CallOptions): Promise<string> {
    return this.send.text('/metrics', options);
  }

  live(options?: CallOptions): Promise<T.LiveAnswer> {
    return this.send.get('/health/live', {}, options);
  }

  ready(options?: CallOptions): Promise<T.ReadyAnswer> {
    return this.send.get('/health/ready', {}, options);
  }

  // Second factor

  beginAuthenticator(body: T.OwnerProofBody, options?: CallOptions): Promise<T.AuthenticatorSetUp> {
    return this.send.once('POST', '/v1/portal/authenticator', body, options);
  }

  confirmAuthenticator(body: T.CodeBody, options?: CallOptions): Promise<T.RecoveryCodes> {
    return this.send.once('POST', '/v1/portal/authenticator/confirmation', body, options);
  }

  renewRecoveryCodes(body: T.OwnerProofBody, options?: CallOptions): Promise<T.RecoveryCodes> {
    return this.send.once('POST', '/v1/portal/recovery-codes', body, options);
  }

  getOwnSecondFactors(options?: CallOptions): Promise<T.SecondFactors> {
    return this.send.get('/v1/portal/second-factors', {}, options);
  }

  removeSecondFactor(id: string, body: T.OwnerProofBody, options?: CommandOptions): Promise<void> {
    return this.send.command('DELETE', path`/v1/portal/second-factors/${id}`, body, options);
  }

  getSecondFactors(name: string, options?: CallOptions): Promise<T.SecondFactors> {
    return this.send.get(path`/v1/accounts/${name}/second-factors`, {}, options);
  }

  resetSecondFactor(
    name: string,
    body: T.AssistedResetBody,
    options?: CommandOptions,
  ): Promise<void> {
    return this.send.command('POST', path`/v1/accounts/${name}/second-factor-reset`, body, options);
  }

  // Mail

  listAccountMail(
    name: string,
    query?: T.ListAccountMailQuery,
    options?: CallOptions,
  ): Paged<T.Mail> {
    return this.send.list(path`/v1/accounts/${name}/mail`, query, options);
  }

  listMail(query?: T.ListMailQuery, options?: CallOptions): Paged<T.Mail> {
    return this.send.list('/v1/mail', query, options);
  }

  resendMail(body: T.ResendBody, options?: CommandOptions): Promise<T.ResendMailAnswer> {
    return this.send.command('POST', '/v1/mail/resends', body, options);
  }

  sendTestMail(body: T.TestMailBody, options?: CallOptions): Promise<T.TestMailResult> {
    return this.send.once('POST', '/v1/mail/tests', body, options);
  }
}
