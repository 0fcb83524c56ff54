import { DAY, normalForm } from '@passledger/domain';
import { RowProblem } from '../row';
import { parseDate, type DateOrder } from '../text/dates';
import type { Cell } from './fields';

const YES = /^(?:true|t|yes|y|1|x|wahr|ja|vrai|oui|是)$/i;
const NO = /^(?:false|f|no|n|0|falsch|nein|faux|non|否)$/i;

const STATUS_WORDS = {
  open: /^(?:active|activated|enabled|registered|正常|启用)$/i,
  closed:
    /^(?:suspended|disabled|inactive|deactivated|locked(?: ?out)?|blocked|banned|archived|expired|terminated|deprovisioned|noaccess|禁用|停用|锁定)$/i,
  deleted: /^(?:deleted|已删除)$/i,
};

export type Status = keyof typeof STATUS_WORDS;

/** Ways to write "never": words, Samba's maximum, MySQL's zero date, and Windows' maximum. */
const NEVER = /^(?:\(?never\)?|none|-1|2147483647|0000-00-00.*|9[.,]22\d*E\+18)$/i;
const FAR_FUTURE = Date.UTC(9999, 0);

export function statusOf(text: string): Status | undefined {
  return (Object.keys(STATUS_WORDS) as Status[]).find((status) => STATUS_WORDS[status].test(text));
}

export function isYes({ name, text }: Cell): boolean {
  if (!YES.test(text) && !NO.test(text)) throw new RowProblem(`${name} is neither yes nor no.`);
  return YES.test(text);
}

export function isNo(text: string): boolean {
  return NO.test(text);
}

/** Removes the `.0` that a data frame adds to whole numbers, and narrows full-width digits. */
export function plainNumber(text: string): string {
  return normalForm(text, 'NFKC').replace(/^(-?\d+)[.,]0+$/, '$1');
}

export function numberOf({ name, text: written }: Cell): number {
  const text = plainNumber(written);
  if (!/^(?:-?\d{1,10}|0x[\da-f]{1,8})$/i.test(text)) {
    throw new RowProblem(`${name} is not a whole number.`);
  }
  return Number(text);
}

/** Returns milliseconds, undefined for "never", and 0 for any time up to 1970. */
export function timeOf(
  { name, text: written }: Cell,
  order: DateOrder | undefined,
): number | undefined {
  const text = plainNumber(written);
  if (NEVER.test(text)) return undefined;
  // `parseDate` recognises only ten-digit Unix times that start with 1, so read the rest here.
  if (/^(?:[01]|\d{9}|[2-4]\d{9})$/.test(text)) return Number(text) * 1000;
  const time = parseDate(text, order)?.getTime();
  if (time === undefined) throw new RowProblem(`${name} is not a date. Write it as YYYY-MM-DD.`);
  return time < FAR_FUTURE ? Math.max(0, time) : undefined;
}

/** Converts a shadow attribute's days to milliseconds. Both -1 and 99999 mean no limit. */
export function daysOf(cell: Cell | undefined): number | undefined {
  const days = cell ? numberOf(cell) : -1;
  return days >= 0 && days < 99_999 ? days * DAY : undefined;
}
