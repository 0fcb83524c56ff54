import { ClaimPages } from './claim';
import { CompromisePages } from './compromise';
import { AuthenticatorPages } from './factors/authenticator';
import { FactorPages } from './factors/overview';
import { PasskeyPages } from './factors/passkey';
import { RecoveryCodePages } from './factors/recovery-codes';
import { RemovalPages } from './factors/removal';
import { GroupPasswordPages } from './group-password';
import { HomePages } from './home';
import { PasswordPages } from './password';
import { PoliciesPages } from './policies';
import { QuestionsPages } from './questions';
import { RecoveryPages } from './recovery';
import { RecoveryAddressPages } from './recovery-address';
import { SessionPages } from './sessions';
import { SignInPages } from './sign-in';

export const PORTAL = [
  AuthenticatorPages,
  ClaimPages,
  CompromisePages,
  FactorPages,
  GroupPasswordPages,
  HomePages,
  PasskeyPages,
  PasswordPages,
  PoliciesPages,
  QuestionsPages,
  RecoveryAddressPages,
  RecoveryCodePages,
  RecoveryPages,
  RemovalPages,
  SessionPages,
  SignInPages,
];
