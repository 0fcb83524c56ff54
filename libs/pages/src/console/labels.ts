import type { FactorKind, PasswordState, Standing, Role } from '@passledger/domain';
import type { ResetKind, ResetProof } from '@passledger/projections';
import type { Tone } from '../components/messages';

export const STATES: Record<PasswordState, { label: string; tone: Tone }> = {
  active: { label: 'Active', tone: 'good' },
  initial: { label: 'Initial', tone: 'info' },
  temporary: { label: 'Temporary', tone: 'info' },
  none: { label: 'No password', tone: 'info' },
  'change-required': { label: 'Change required', tone: 'warning' },
  expired: { label: 'Expired', tone: 'warning' },
  revoked: { label: 'Revoked', tone: 'bad' },
};

export const STANDING_BADGES: Record<Standing, { label: string; tone: Tone }> = {
  open: { label: 'Open', tone: 'good' },
  'not-started': { label: 'Not started', tone: 'info' },
  ended: { label: 'Ended', tone: 'bad' },
  suspended: { label: 'Suspended', tone: 'bad' },
};

export const KINDS: Record<ResetKind, string> = {
  assisted: 'Assisted',
  'self-service': 'Self-service',
  expired: 'After expiry',
  'second-factor': 'Second factor',
};

export const PROOFS: Record<ResetProof['type'], string> = {
  'photo-id': 'Photo ID',
  supervisor: 'Supervisor',
  challenge: 'Security answers',
  'mailed-link': 'Mailed link',
  'expired-password': 'Expired password',
  operator: 'Operator of the service',
};

export const FACTORS: Record<FactorKind, string> = {
  authenticator: 'Authenticator app',
  passkey: 'Passkey',
};

export const ROLE_HINTS: Record<Role, string> = {
  admin: 'Everything, including roles, the policy and privileged accounts.',
  provisioner: 'Registers accounts, changes their addresses and issues initial passwords.',
  helpdesk: 'Finds and unlocks accounts, and resets passwords and second factors.',
  security: 'Suspends and reinstates access, and handles compromises.',
  'system-owner': 'Sets the requirements and access of their own systems.',
  verifier: 'Verifies and changes passwords for a system, by API.',
  auditor: 'Reads the logs, timelines and notes, and downloads the export.',
  directory: 'Searches the people over LDAP.',
  subscriber: 'Lists and follows signals by API, and reads nothing else.',
  viewer: 'Reads the dashboard, accounts and systems.',
};

export const figure = (count: number): string => count.toLocaleString('en');
