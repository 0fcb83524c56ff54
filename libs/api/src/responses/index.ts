import type { Description } from '../shapes';
import { ACCOUNT_ANSWERS, IMPORT_ANSWERS, INCIDENT_ANSWERS } from './accounts';
import { CLIENT_ANSWERS, GROUP_ANSWERS, POLICY_ANSWERS, SYSTEM_ANSWERS } from './administration';
import { AUDIT_ANSWERS, AUDIT_TRAIL_ANSWERS } from './audit';
import { FACTOR_ANSWERS } from './factors';
import { LOOK_UP_ANSWERS } from './look-ups';
import { MAIL_ANSWERS } from './mail';
import { PASSWORD_ANSWERS, PORTAL_ANSWERS, RECOVERY_ANSWERS } from './passwords';
import { HEALTH_ANSWERS, METRICS_ANSWERS } from './service';
import { WEBHOOK_ANSWERS } from './webhooks';
import { SIGNAL_ANSWERS } from './signals';

/** Describes each answer, by `operationId`. The compiler checks each shape against its handler. */
export const ANSWERS: Record<string, Description> = {
  ...ACCOUNT_ANSWERS,
  ...LOOK_UP_ANSWERS,
  ...IMPORT_ANSWERS,
  ...PASSWORD_ANSWERS,
  ...PORTAL_ANSWERS,
  ...RECOVERY_ANSWERS,
  ...FACTOR_ANSWERS,
  ...INCIDENT_ANSWERS,
  ...MAIL_ANSWERS,
  ...POLICY_ANSWERS,
  ...SYSTEM_ANSWERS,
  ...GROUP_ANSWERS,
  ...CLIENT_ANSWERS,
  ...WEBHOOK_ANSWERS,
  ...SIGNAL_ANSWERS,
  ...AUDIT_ANSWERS,
  ...AUDIT_TRAIL_ANSWERS,
  ...HEALTH_ANSWERS,
  ...METRICS_ANSWERS,
};
