import { ClaimPages } from './claim';
import { CompromisePages } from './compromise';
import { GroupPasswordPages } from './group-password';
import { HomePages } from './home';
import { PasswordPages } from './password';
import { PoliciesPages } from './policies';
import { QuestionsPages } from './questions';
import { RecoveryPages } from './recovery';
import { SignInPages } from './sign-in';

export const PORTAL = [
  ClaimPages,
  CompromisePages,
  GroupPasswordPages,
  HomePages,
  PasswordPages,
  PoliciesPages,
  QuestionsPages,
  RecoveryPages,
  SignInPages,
];
