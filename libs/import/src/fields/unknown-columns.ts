import { ImportFileError } from '../import-file-error';
import { type ColumnChoices, columnFlag, keyOf, type SourceRecord } from './fields';
import { statusOf } from './values';

/** Parts of a key that speak of a status, a lock, or the start or end of something. */
const STATUS_PART = new RegExp(
  [
    'status|statut|estado|stato$|disabl|enabl|suspen|a[ck]tiv|actif|expir|delet|remov|terminat|archiv',
    '(?<!c)lock(?:ed|out|$)|unlock|revok|banned|frozen|retired|deprovision|dormant|closed|withdraw|deceased',
    'gesperrt|gelöscht|ablauf|acctpolicy|(?:acct|account|user)flags|(?:account|user|login|lifecycle)state',
    'valid(?:ity|from|until|to|thru|through|till|$)|not(?:before|after)|leaver|leav(?:e|ing)date|lastday',
    '(?:^|account|contract|employment|access)(?:ends?|starts?)(?:$|at|on|date|time)|(?:exit|departure|separation)date',
    '^(?:left|until|state|spam)$|(?:can|allow)(?:login|logon|signin)|(?:login|signin)allowed',
    '状态|禁用|停用|启用|锁定|删除|有效期|到期|过期|离职',
  ].join('|'),
);

/** These match `STATUS_PART`, but are known not to close an account. */
const HARMLESS = new RegExp(
  [
    'neverexpires|dontexpire|noexpir|accidentaldeletion|activationkey|activity(?!limit)|interactive|lastactive',
    'marital|mfa|2sv|2fa|twofactor|strongauth|sync|licen[cs]e|mailbox|^msexch|^msrtc|^msmq|^ntuserdeleteaccount',
    'expirationinterval|expirationwarned|lastadminunlock|reversible|^krbpwd|externaluserstate|invitationstate',
  ].join('|'),
);

/** Beside one of these, a `state` is part of an address. */
const ADDRESS_PART = /city|postal|postcode|zip|country|street/;

const MAX_NAMES = 1000;

/** Looks in unrecognised columns for a status, so that no closed account is imported as open. */
export class UnknownColumns {
  private readonly names = new Map<string, 'plain' | 'named' | 'chosen'>();
  /** The first line on which each doubtful name has a value. */
  private readonly doubts = new Map<string, number>();
  private readonly worded = new Set<string>();
  private strangeStatus?: { name: string; line: number };

  constructor(private readonly choices: ColumnChoices) {}

  get ignored(): string[] {
    return [...this.names.keys()];
  }

  see({ line, unknownCells, cells, problem }: SourceRecord): void {
    if (problem) return;
    for (const { name, text } of unknownCells) {
      const kind = this.names.get(name) ?? this.learn(name);
      if (kind === 'chosen') continue;
      const closes = (statusOf(text) ?? 'open') !== 'open';
      if (closes) this.worded.add(name);
      if ((closes || kind === 'named') && !this.doubts.has(name)) this.doubts.set(name, line);
    }
    for (const { name, text } of cells.get('status') ?? []) {
      if (!statusOf(text) && !this.choices.has(keyOf(name))) this.strangeStatus ??= { name, line };
    }
  }

  /** Throws if an account might be closed in a way that the import would miss. */
  conclude(ignored: string[]): void {
    const hasAddress = ignored.some((name) => ADDRESS_PART.test(keyOf(name)));
    const doubts = [...this.doubts].filter(
      ([name]) => !(hasAddress && keyOf(name) === 'state' && !this.worded.has(name)),
    );
    const [first] = doubts;
    if (first) {
      const list = doubts.map(([name, line]) => `${name} (line ${line})`).join(', ');
      throw new ImportFileError(
        `Nothing was imported. This looks like a status, and is not understood: ${list}. ` +
          `Say what each holds, as in ${columnFlag(first[0], 'FIELD')}, where FIELD is suspended, active, ` +
          'deleted, status, startsAt, endsAt, passwordExpiresAt or ignore.',
      );
    }
    if (!this.strangeStatus) return;
    const { name, line } = this.strangeStatus;
    throw new ImportFileError(
      `Nothing was imported. The value of ${name} on line ${line} is not understood. ` +
        `Use ${columnFlag(name, 'status')} to suspend every account whose status is not "active", ` +
        `${columnFlag(name, 'active')} if 1 or yes means open, or ${columnFlag(name, 'suspended')} if it means closed.`,
    );
  }

  private learn(name: string): 'plain' | 'named' | 'chosen' {
    if (this.names.size === MAX_NAMES) {
      throw new ImportFileError(`The file has more than ${MAX_NAMES} columns or attributes.`);
    }
    const key = keyOf(name);
    const named = STATUS_PART.test(key) && !HARMLESS.test(key);
    const kind = this.choices.has(key) ? 'chosen' : named ? 'named' : 'plain';
    this.names.set(name, kind);
    return kind;
  }
}
