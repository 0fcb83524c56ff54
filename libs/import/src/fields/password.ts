import { adoptHash } from '@passledger/crypto';
import { RowProblem } from '../row';
import { parseGeneralizedTime } from '../text/instant';
import { type SourceRecord, textsOf } from './fields';

/** The most passwords that a policy's history can hold. */
const MAX_PREVIOUS_HASHES = 24;

/** What shadow files, Django and database dumps write where there is no password. */
const NO_PASSWORD = /^(?:\{CRYPT\})?(?:[!*]+|x|\*LK\*|\*NP\*|![A-Za-z0-9]{40}|NULL|\\N)$/i;

/** `passwd -l` and similar tools lock an account by putting this mark in front of the hash. */
const LOCK_MARK = /^(\{[\w.-]+\})?(?:!+|\*LK\*|\*LOCKED\*|\*(?=[${]))/i;

/** OpenLDAP's `time#syntax#length#hash`, OpenDJ's `time#syntax#hash`, and 389's `timehash`. */
const HISTORY = /^(\d+(?:\.\d+)?Z)(?:#[\d.]*#(?:\d+#)?)?(.*)$/s;

type JudgedPassword = { locked: boolean } & (
  | { kind: 'none' }
  | { kind: 'usable'; hash: string }
  | { kind: 'unusable' | 'plain'; problem: string }
);

export function judgePassword(text: string): JudgedPassword {
  if (NO_PASSWORD.test(text)) return { kind: 'none', locked: /\*LK\*/i.test(text) };
  const hash = text.replace(LOCK_MARK, '$1');
  const adopted = adoptHash(hash);
  const locked = hash !== text;
  if ('hash' in adopted) return { kind: 'usable', hash, locked };
  return adopted.plain
    ? { kind: 'plain', problem: adopted.problem, locked: false }
    : { kind: 'unusable', problem: adopted.problem, locked };
}

export function passwordsOf(record: SourceRecord): JudgedPassword[] {
  const texts = new Set([...textsOf(record, 'passwordHash'), ...textsOf(record, 'password')]);
  return [...texts].map(judgePassword);
}

/** The service checks hashes too. Checking here keeps a plain password off the network. */
export function hashOf(
  record: SourceRecord,
  passwords: JudgedPassword[],
  dropPlain: boolean,
): { hash?: string; warning?: string } {
  const usable = passwords.filter((each) => each.kind === 'usable');
  if (usable.length === 1) return { hash: usable[0]?.hash };
  const lost = passwords.filter((each) => 'problem' in each);
  const plain = lost.find(({ kind }) => kind === 'plain');
  if (plain && !dropPlain) {
    throw new RowProblem(`${plain.problem} --drop-plain-passwords takes the account without it.`);
  }
  const otherKey = record.cells.get('otherKey')?.[0];
  const why =
    usable.length > 1
      ? 'It has more than one password.'
      : (lost[0]?.problem ?? (otherKey && `The key in ${otherKey.name} cannot be used.`));
  return why ? { warning: `${why} The account comes without a password.` } : {};
}

/** Newest first. */
export function previousHashesOf(record: SourceRecord): { hashes: string[]; warning?: string } {
  const all = [
    ...textsOf(record, 'previousPasswordHashes'),
    ...newestFirst(textsOf(record, 'passwordHistory')),
  ];
  const usable = all.filter((hash) => 'hash' in adoptHash(hash));
  const hashes = usable.slice(0, MAX_PREVIOUS_HASHES);
  const lost = all.length - usable.length;
  if (lost === 0) return { hashes };
  return {
    hashes,
    warning: `${lost} of its previous passwords had no usable hash, and can be chosen again.`,
  };
}

/** Entries of the same second are taken to be in the order in which they were made. */
function newestFirst(history: string[]): string[] {
  return history
    .map((value) => {
      // An editor may have left spaces where the line was folded.
      const [, time = '', hash = ''] = HISTORY.exec(value.replaceAll(' ', '')) ?? [];
      return { at: parseGeneralizedTime(time)?.getTime() ?? 0, hash };
    })
    .sort((a, b) => a.at - b.at)
    .map(({ hash }) => hash)
    .reverse();
}
