import { NAME_PATTERN } from '@passledger/domain';
import {
  columnFlag,
  type Field,
  isSingle,
  keyOf,
  type SourceRecord,
  textOf,
} from '../fields/fields';
import { judgePassword } from '../fields/password';
import { ImportFileError } from '../import-file-error';
import type { Header } from './header';

const SERIAL = /^(?:\d+|[\da-f]{8}-[\da-f-]{27})$/i;
const OTHER_NAME = /name$|^(?:upn|uid|netid|handle|alias)$/;
const PERSONAL_NAME = /^(?:display|full|middle|preferred|short|sortable|company|department)name$/;

/** Checks against a file's values that its headings were understood correctly. */
export class ColumnEvidence {
  private readonly doubled: Field[];
  private readonly passwords = { plain: '', hashed: false };
  /** Other columns that may hold the account name, if the guessed one has only serial numbers. */
  private readonly rivals: number[];
  private readonly filledRivals = new Set<number>();
  private serialsOnly = true;
  /** Drupal's `name` is the account name only because its `uid` is a number. */
  private readonly drupalUid: number;

  constructor(private readonly header: Header) {
    const { columns } = header;
    const fields = columns.flatMap((column) => column.fields);
    this.doubled = fields.filter((field, at) => isSingle(field) && fields.indexOf(field) < at);
    const guessed = columns.find((column) => column.guessed);
    const isDrupals = guessed && keyOf(guessed.heading) === 'name';
    this.drupalUid = isDrupals ? columns.findIndex(({ heading }) => keyOf(heading) === 'uid') : -1;
    this.rivals = columns.flatMap(({ heading, fields: own }, index) => {
      const key = keyOf(heading);
      return guessed && !own[0] && OTHER_NAME.test(key) && !PERSONAL_NAME.test(key) ? [index] : [];
    });
  }

  see(record: SourceRecord, cells: string[]): void {
    for (const field of this.doubled) this.checkAgreement(record, field);
    for (const { name, text } of record.cells.get('password') ?? []) {
      const { kind } = this.passwords.hashed ? { kind: 'none' } : judgePassword(text);
      if (kind === 'plain') this.passwords.plain = name;
      else if (kind !== 'none') this.passwords.hashed = true;
    }
    const uid = cells[this.drupalUid];
    if (uid && !SERIAL.test(uid)) throw twoNames('uid', 'name');
    this.serialsOnly &&= SERIAL.test(textOf(record, 'accountName') ?? '0');
    for (const index of this.rivals) {
      if (NAME_PATTERN.test(cells[index] ?? '')) this.filledRivals.add(index);
    }
  }

  conclude(dropPlainPasswords: boolean): void {
    const { columns } = this.header;
    const { plain, hashed } = this.passwords;
    if (plain && !hashed && !dropPlainPasswords) {
      throw new ImportFileError(
        `Column ${columns.findIndex(({ heading }) => heading === plain) + 1} holds plain passwords, which are never imported. ` +
          `Pass over it with ${columnFlag(plain, 'ignore')}, and use --issue-initial-passwords.`,
      );
    }
    const [rival] = [...this.filledRivals].map((index) => columns[index]?.heading);
    const guess = columns.find(({ guessed }) => guessed)?.heading;
    if (this.serialsOnly && rival && guess) throw twoNames(rival, guess);
  }

  /** Two columns may mean one field, as PowerShell's `sn` and `Surname` do, if they agree. */
  private checkAgreement({ line, cells }: SourceRecord, field: Field): void {
    const [first, ...others] = cells.get(field) ?? [];
    const other = others.find(({ text }) => text !== first?.text);
    if (!first || !other) return;
    throw new ImportFileError(
      `The columns ${first.name} and ${other.name} both mean ${field}, and differ on line ${line}. ` +
        `Choose one, as with ${columnFlag(first.name, field)}.`,
    );
  }
}

function twoNames(likelier: string, other: string): ImportFileError {
  return new ImportFileError(
    `The account name could be ${likelier} or ${other}. ` +
      `Settle it with ${columnFlag(likelier, 'accountName')} or ${columnFlag(other, 'accountName')}.`,
  );
}
