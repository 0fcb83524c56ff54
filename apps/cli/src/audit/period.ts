import { isTimeOrDate, isTimeZone, startOfDay, type Instant } from '@passledger/domain';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { fromOption, toOption } from '../flags';

// The audit commands read times themselves, because they also work without the service.

export interface ZoneFlag {
  readonly timeZone?: string;
}

export interface PeriodFlags extends ZoneFlag {
  readonly from?: string;
  readonly to?: string;
}

export function timeZoneOption(): Option {
  const help = 'the IANA zone of dates that you give (default: UTC)';
  return new Option('--time-zone <zone>', help).argParser((text) => {
    if (!isTimeZone(text)) throw new InvalidArgumentError('Give a zone such as Australia/Sydney.');
    return text;
  });
}

export function addPeriodOptions(command: Command): Command {
  return command.addOption(fromOption()).addOption(toOption()).addOption(timeZoneOption());
}

/** `to` is exclusive, so a date given for it stands for the start of the next day. */
export function periodOf(flags: PeriodFlags): { from?: Instant; to?: Instant } {
  const from = flags.from === undefined ? undefined : instantOf('--from', flags.from, flags);
  const to = flags.to === undefined ? undefined : instantOf('--to', flags.to, flags, 1);
  if (from && to && from >= to) throw new Error('--to must be later than --from.');
  return { from, to };
}

/** A date stands for the start of that day, or of so many days later. */
export function instantOf(
  flag: string,
  given: string,
  { timeZone = 'UTC' }: ZoneFlag,
  daysLater = 0,
): Instant {
  const text = given.toUpperCase();
  if (!isTimeOrDate(text))
    throw new Error(`${flag} must be an RFC 3339 time, such as 2026-03-01T09:30:00Z, or a date.`);
  const instant = new Date(startOfDay(text, timeZone, daysLater)).toISOString();
  // Times are compared as text, which works only while the year has four digits.
  if (!/^\d{4}-/.test(instant)) throw new Error(`${flag} ${given} is too far from the present.`);
  return instant;
}
