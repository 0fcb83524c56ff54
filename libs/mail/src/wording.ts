import type {
  FactorKind,
  KeyMade,
  NotificationKind,
  PauseReason,
  RecoveryObstacle,
  Requirements,
  Secret,
} from '@passledger/domain';

/** What a notification is about. Times are already formatted for the recipient. */
export interface Topics {
  'claim-link': { temporary: boolean; link: string; until: string };
  'recovery-link': { link: string; until: string };
  'reset-notice': { at: string; by: string };
  'change-notice': { at: string; reset: boolean };
  'contact-notice': { at: string; by: string };
  'questions-notice': { at: string };
  'expiry-reminder': { until: string; system?: string };
  'expired-notice': { at: string; issued: boolean };
  'end-reminder': { until: string };
  'requirements-notice': { system: string; requirements: Requirements };
  'group-notice': { group: string };
  'compromise-owner': { at: string; revoked: boolean };
  'compromise-supervisor': { at: string; subject: string };
  'compromise-security': {
    at: string;
    subject: string;
    by: string;
    revoked: boolean;
    keysMade: readonly KeyMade[];
    lateFactors: readonly FactorKind[];
  };
  'lock-notice': {
    at: string;
    until: string;
    secret: Secret;
    from: { kind: 'client' | 'person'; name: string } | { kind: 'browser' | 'anyone' | 'all' };
  };
  'recovery-declined': { obstacle: RecoveryObstacle };
  'address-link': { link: string; until: string };
  'factor-notice': {
    at: string;
    by: string;
    change: 'added' | 'removed' | 'reset' | 'codes-renewed' | 'code-used';
  };
  'import-notice': { until: string };
  'admin-key-alert': { at: string; by: string; client: string; id: string };
  'spread-alert': { at: string; client: string; id: string; accounts: number };
  'webhook-alert': { at: string; id: string; name: string; host: string; reason: PauseReason };
  'integrity-alarm': { stream: string; revision: number };
}

export type Topic = { [K in NotificationKind]: { kind: K } & Topics[K] }[NotificationKind];

export interface Setting {
  readonly accountName: string;
  readonly portal: string;
  readonly securityMailbox: string;
}

export interface Text {
  readonly subject: string;
  readonly paragraphs: readonly string[];
}

export type Wording = (topic: Topic, setting: Setting) => Text;
