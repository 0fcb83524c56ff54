import { after, DAY, PASSWORD_STATES, STANDINGS, type Instant } from '@passledger/domain';
import { countAccounts, countExpiring, type Tables } from '@passledger/projections';
import { Gauge, type Registry } from 'prom-client';
import { sumOf } from './account-counts';

const EXPIRING_WITHIN_DAYS = [1, 7, 14, 30];

/** Returns a function that refreshes the gauges about accounts. It sets every series, even to 0. */
export function accountMetrics(registry: Registry): (tables: Tables, now: Instant) => void {
  const registers = [registry];
  const accounts = new Gauge({
    name: 'passledger_accounts',
    help: 'Accounts by their standing and the state of their password.',
    labelNames: ['standing', 'state'],
    registers,
  });
  const expiring = new Gauge({
    name: 'passledger_passwords_expiring',
    help: 'Passwords that expire within this many days, and before their account ends.',
    labelNames: ['within_days'],
    registers,
  });
  const secondFactors = new Gauge({
    name: 'passledger_second_factor_accounts',
    help: 'Open accounts, by whether they hold a staff role and have a second factor.',
    labelNames: ['staff', 'enrolled'],
    registers,
  });

  return (tables, now) => {
    const counts = countAccounts(tables, now);
    for (const standing of STANDINGS) {
      const theirs = counts.filter((each) => each.standing === standing);
      for (const state of PASSWORD_STATES) {
        const count = sumOf(theirs, (each) => each.state === state);
        accounts.set({ standing, state }, count);
      }
    }
    const open = counts.filter(({ standing }) => standing === 'open');
    for (const staff of [1, 0]) {
      for (const enrolled of [1, 0]) {
        const count = sumOf(open, (each) => each.staff === staff && each.enrolled === enrolled);
        secondFactors.set({ staff: String(staff === 1), enrolled: String(enrolled === 1) }, count);
      }
    }
    for (const days of EXPIRING_WITHIN_DAYS) {
      expiring.set({ within_days: days }, countExpiring(tables, now, after(now, days * DAY)));
    }
  };
}
