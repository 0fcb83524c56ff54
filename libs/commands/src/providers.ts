import { AssignStaffRolesHandler } from './accounts/assign-staff-roles';
import { EraseAccountHandler } from './accounts/erase-account';
import { ImportAccountHandler } from './accounts/import-account';
import { RegisterAccountHandler } from './accounts/register-account';
import { UpdateAccountHandler } from './accounts/update-account';
import { Guard } from './checks/guard';
import { Standards } from './checks/standards';
import { Upkeep } from './checks/upkeep';
import { ApiKeys } from './clients/api-keys';
import { CreateClientHandler } from './clients/create-client';
import { RevokeClientHandler } from './clients/revoke-client';
import { SetClientAddressRangesHandler } from './clients/set-client-address-ranges';
import { AddGroupMemberHandler } from './groups/add-group-member';
import { CloseGroupHandler } from './groups/close-group';
import { CollectGroupPasswordHandler } from './groups/collect-group-password';
import { CreateGroupHandler } from './groups/create-group';
import { ReplaceGroupPasswordHandler } from './groups/replace-group-password';
import { VerifyGroupPasswordHandler } from './groups/verify-group-password';
import { TimedDuties } from './housekeeping/timed-duties';
import { VaultSweep } from './housekeeping/vault-sweep';
import { ReinstateAccessHandler } from './incidents/reinstate-access';
import { ReportCompromiseHandler } from './incidents/report-compromise';
import { ReportCompromisesHandler } from './incidents/report-compromises';
import { SuspendAccessHandler } from './incidents/suspend-access';
import { AssistedResetHandler } from './passwords/assisted-reset';
import { ChangePasswordHandler } from './passwords/change-password';
import { CheckPasswordHandler } from './passwords/check-password';
import { Chooser } from './passwords/chooser';
import { CollectIssuedPasswordHandler } from './passwords/collect-issued-password';
import { Generator } from './passwords/generator';
import { IssueInitialPasswordHandler } from './passwords/issue-initial-password';
import { VerifyPasswordHandler } from './passwords/verify-password';
import { AmendPolicyHandler } from './policy/amend-policy';
import { AcknowledgePoliciesHandler } from './portal/acknowledge-policies';
import { ChoosePasswordHandler } from './portal/choose-password';
import { Sessions } from './portal/sessions';
import { SetSecurityQuestionsHandler } from './portal/set-security-questions';
import { SignInHandler } from './portal/sign-in';
import { SignOutHandler } from './portal/sign-out';
import { OpenRecoveryLinkHandler } from './recovery/open-recovery-link';
import { RecoverPasswordHandler } from './recovery/recover-password';
import { RequestRecoveryHandler } from './recovery/request-recovery';
import { ChangeSystemOwnerHandler } from './systems/change-system-owner';
import { GrantSystemAccessHandler } from './systems/grant-system-access';
import { RegisterSystemHandler } from './systems/register-system';
import { SetSystemRequirementsHandler } from './systems/set-system-requirements';
import { WithdrawSystemAccessHandler } from './systems/withdraw-system-access';

export const COMMAND_PROVIDERS = [
  AssignStaffRolesHandler,
  EraseAccountHandler,
  ImportAccountHandler,
  RegisterAccountHandler,
  UpdateAccountHandler,
  Guard,
  Standards,
  Upkeep,
  ApiKeys,
  CreateClientHandler,
  RevokeClientHandler,
  SetClientAddressRangesHandler,
  AddGroupMemberHandler,
  CloseGroupHandler,
  CollectGroupPasswordHandler,
  CreateGroupHandler,
  ReplaceGroupPasswordHandler,
  VerifyGroupPasswordHandler,
  TimedDuties,
  VaultSweep,
  ReinstateAccessHandler,
  ReportCompromiseHandler,
  ReportCompromisesHandler,
  SuspendAccessHandler,
  AssistedResetHandler,
  ChangePasswordHandler,
  CheckPasswordHandler,
  Chooser,
  CollectIssuedPasswordHandler,
  Generator,
  IssueInitialPasswordHandler,
  VerifyPasswordHandler,
  AmendPolicyHandler,
  AcknowledgePoliciesHandler,
  ChoosePasswordHandler,
  Sessions,
  SetSecurityQuestionsHandler,
  SignInHandler,
  SignOutHandler,
  OpenRecoveryLinkHandler,
  RecoverPasswordHandler,
  RequestRecoveryHandler,
  ChangeSystemOwnerHandler,
  GrantSystemAccessHandler,
  RegisterSystemHandler,
  SetSystemRequirementsHandler,
  WithdrawSystemAccessHandler,
];
