import { InvalidArgumentError, Option, type Command } from 'commander';

/** The largest page that the service gives. */
const PAGE_SIZE = 1000;

/** Parses a flag that may be given more than once. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Parses a flag that may be repeated, and may also list several values with commas between. */
export function commaSeparated(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...value.split(',').map((each) => each.trim())];
}

/** Adds a subcommand whose first argument is an account's name. */
export function accountCommand(parent: Command, name: string, description: string): Command {
  return parent.command(name).description(description).argument('<name>', 'the account name');
}

export function fromOption(): Option {
  return new Option('--from <time>', 'an RFC 3339 time or a date');
}

export function toOption(): Option {
  return new Option('--to <time>', 'exclusive; a date alone takes in that whole day');
}

export function limitOption(): Option {
  return new Option('--limit <count>', 'stop after this many (default: all)').argParser((value) => {
    if (!/^[1-9]\d*$/.test(value)) throw new InvalidArgumentError('Give a whole number from 1.');
    return Number(value);
  });
}

export function pageSize(limit = PAGE_SIZE): number {
  return Math.min(limit, PAGE_SIZE);
}
