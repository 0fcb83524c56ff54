/** How much is measured. Where there are two sizes, the second is compared with the first. */
export interface Plan {
  /** Turns that each side gets. */
  readonly rounds: number;
  /** The length of a turn at a rate. */
  readonly seconds: number;
  /** For verifications and binds, whose sides differ by less than the host's speed swings. */
  readonly close: { readonly rounds: number; readonly seconds: number };
  /** Turns at a job that takes a minute at full size. */
  readonly longRounds: number;
  readonly streamEvents: number;
  readonly accounts: readonly [number, number];
  readonly events: readonly [number, number];
  readonly importedAccounts: readonly [number, number];
}

export const FULL: Plan = {
  rounds: 7,
  seconds: 2.5,
  close: { rounds: 81, seconds: 0.5 },
  longRounds: 2,
  streamEvents: 100_000,
  accounts: [10_000, 1_000_000],
  events: [100_000, 1_000_000],
  importedAccounts: [10_000, 100_000],
};

export const QUICK: Plan = {
  rounds: 3,
  seconds: 1,
  close: { rounds: 7, seconds: 0.4 },
  longRounds: 1,
  streamEvents: 5000,
  accounts: [2000, 20_000],
  events: [5000, 50_000],
  importedAccounts: [500, 5000],
};

/** Requests in flight, each on a kept-alive connection, for Passledger and OpenLDAP alike. */
export const CALLERS = 8;

/** Turns that do not count. V8 takes some thousands of requests to compile what a service runs. */
export const WARM_UP_TURNS = 40;

export const PASSWORD = 'Quiet-lantern-orchard-58';

export function accountName(index: number): string {
  return `u${String(index).padStart(7, '0')}`;
}

export function accountNames(count: number): string[] {
  return Array.from({ length: count }, (_, index) => accountName(index));
}
