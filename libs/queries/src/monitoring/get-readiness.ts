import { realpathSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { Inject } from '@nestjs/common';
import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { Ledger } from '@passledger/ledger';
import { administrators, Projector } from '@passledger/projections';

/** The settings whose defaults suit only a trial. */
export interface TrialSettings {
  readonly smtpUrl: string | undefined;
  readonly mailFrom: string;
  readonly securityMailbox: string;
  readonly dataDir: string;
  readonly masterKeyFile: string;
}

export const TRIAL_SETTINGS = Symbol('trial settings');

const SHORTCOMINGS = {
  'mail-to-files': [
    'Mail goes to files on the server, live links included, and reaches no one.',
    'Set PASSLEDGER_SMTP_URL and PASSLEDGER_MAIL_FROM.',
  ],
  'invalid-sender': [
    'Mail comes from an .invalid address, which many mail servers refuse.',
    'Set PASSLEDGER_MAIL_FROM.',
  ],
  'invalid-security-mailbox': [
    'The security mailbox is an .invalid address, so no one reads its alerts.',
    'Set PASSLEDGER_SECURITY_MAILBOX.',
  ],
  'master-key-beside-data': [
    'The master key is in the data folder, so a copy of that folder opens everything in it.',
    'Move the key, and set PASSLEDGER_MASTER_KEY_FILE.',
  ],
  'single-administrator': [
    'Fewer than two administrators can sign in, and no one can reset their own account.',
    'Give another person the admin role.',
  ],
  'no-staff-second-factor': [
    'Staff need no second factor, so one phished password opens the console.',
    'Turn on staffSecondFactor in the policy.',
  ],
} as const;

export type ShortcomingCode = keyof typeof SHORTCOMINGS;
export const SHORTCOMING_CODES = Object.keys(SHORTCOMINGS) as ShortcomingCode[];

export interface Shortcoming {
  readonly code: ShortcomingCode;
  readonly message: string;
  readonly remedy: string;
}

export interface Readiness {
  readonly shortcomings: Shortcoming[];
}

/** Lists what is not yet fit for production. It judges the settings of the instance that answers. */
@SentBy('auditor', 'security')
export class GetReadiness extends PassledgerQuery<object, Readiness> {}

@QueryHandler(GetReadiness)
export class GetReadinessHandler implements IQueryHandler<GetReadiness> {
  constructor(
    @Inject(TRIAL_SETTINGS) private readonly settings: TrialSettings,
    readonly ledger: Ledger,
    readonly projector: Projector,
  ) {}

  async execute(): Promise<Readiness> {
    const { smtpUrl, mailFrom, securityMailbox, dataDir, masterKeyFile } = this.settings;
    const { people } = await administrators(this);
    const { policy } = await this.ledger.policies.inForce();
    const found: Record<ShortcomingCode, boolean> = {
      'mail-to-files': smtpUrl === undefined,
      'invalid-sender': smtpUrl !== undefined && isInvalid(mailFrom),
      'invalid-security-mailbox': isInvalid(securityMailbox),
      'master-key-beside-data': real(masterKeyFile).startsWith(real(dataDir) + sep),
      'single-administrator': people.filter(({ canSignIn }) => canSignIn).length < 2,
      'no-staff-second-factor': !policy.staffSecondFactor,
    };
    return {
      shortcomings: SHORTCOMING_CODES.filter((code) => found[code]).map((code) => {
        const [message, remedy] = SHORTCOMINGS[code];
        return { code, message, remedy };
      }),
    };
  }
}

function isInvalid(address: string): boolean {
  return /[@.]invalid$/i.test(address);
}

/** Synchronous, because in Node's thread pool the dashboard would wait behind password hashes. */
function real(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    // The key's file may have been taken away since the start.
    return resolve(path);
  }
}
