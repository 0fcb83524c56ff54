// Where the client's published types differ from the document. A new route needs no entry here.

export const RENAMED: Partial<Record<string, string>> = {
  AmendmentBody: 'Amendment',
  CompromiseBody: 'Compromise',
  CreateClientBody: 'NewApiClient',
  CreateGroupBody: 'NewGroup',
  CreateWebhookBody: 'NewWebhook',
  CredentialsBody: 'Credentials',
  DownloadResetsQuery: 'ResetFilter',
  ImportBody: 'Import',
  ImportedAccountBody: 'ImportedAccount',
  ListAccountsQuery: 'AccountsQuery',
  OwnerBody: 'SystemOwner',
  ProofBody: 'Proof',
  RecoveryBody: 'Recovery',
  RegisterAccountBody: 'NewAccount',
  RegisterSystemBody: 'NewSystem',
  RequirementsBody: 'Requirements',
  SuspensionBody: 'Suspension',
  UpdateAccountBody: 'AccountChanges',
};

/** Names for schemas that the document repeats inline, each with one place where it occurs. */
export const REPEATED: Record<string, string> = {
  Locale: 'AccountDetails.locale',
  PasswordState: 'AccountsQuery.state',
  PresetName: 'Amendment.preset',
  ProblemCode: 'Problem.code',
  ResetKind: 'Reset.kind',
  Role: 'NewApiClient.roles',
  SignalType: 'ListSignalsQuery.type',
  Step: 'SignedIn.pending',
  AccountName: 'RegisterAccountAnswer',
  PageQuery: 'GetHistoryWindowQuery',
};

/** Answers, or their fields, that programs also send: their lists are read-only like a request's. */
export const SENT_BACK: readonly string[] = ['Policy', 'AccountDetails.publicFacts'];

/** One object in the document, but a union here: the field that goes with each `type`. */
export const VARIANTS: Partial<Record<string, Record<string, string>>> = {
  Proof: { 'photo-id': 'reference', supervisor: 'supervisor', challenge: 'answers' },
};
