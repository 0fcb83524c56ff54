import { plainDn, type MarkRules } from '../fields/marks';
import { ImportFileError } from '../import-file-error';
import { type LdifEntry, valuesOf } from './entries';

export const RULE_ATTRIBUTES = /^(?:pwdLockoutDuration|lockoutDuration|nsRoleDN)$/i;

/** Gathers what a directory's policies and roles say about locks. */
export class LockRules {
  private longestLockoutMs = 0;
  private readonly nestedRoles = new Map<string, string[]>();
  private readonly filteredRoles = new Map<string, number>();

  see(entry: LdifEntry): void {
    const classes = valuesOf(entry, 'objectClass').map((name) => name.toLowerCase());
    const dn = (): string => plainDn(valuesOf(entry, 'dn')[0] ?? '');
    if (classes.includes('pwdpolicy'))
      this.lasts(Number(valuesOf(entry, 'pwdLockoutDuration')[0]) * 1000);
    // Active Directory counts backwards, in steps of 100 ns.
    if (classes.includes('domaindns'))
      this.lasts(Number(valuesOf(entry, 'lockoutDuration')[0]) / -10_000);
    if (classes.includes('nsfilteredroledefinition')) this.filteredRoles.set(dn(), entry.line);
    if (classes.includes('nsnestedroledefinition')) {
      this.nestedRoles.set(dn(), valuesOf(entry, 'nsRoleDN').map(plainDn));
    }
  }

  /** `membersShown` says whether entries list their computed roles, in `nsRole`. */
  conclude(membersShown: boolean): Pick<MarkRules, 'lockoutMs' | 'lockedRoles'> {
    const lockedRoles = new Set(
      [...this.nestedRoles.keys()].filter((dn) => dn.startsWith('cn=nsdisabledrole,')),
    );
    // A set's loop also visits what is added during it.
    for (const role of lockedRoles) {
      for (const inner of this.nestedRoles.get(role) ?? []) lockedRoles.add(inner);
      const line = this.filteredRoles.get(role);
      if (line && !membersShown) {
        throw new ImportFileError(
          `The role on line ${line} is disabled, and a filter decides who has it. ` +
            'Make the dump with ldapsearch, asking for "*" "+" nsRole nsAccountLock.',
        );
      }
    }
    return { lockoutMs: this.longestLockoutMs || Infinity, lockedRoles };
  }

  /** A policy without a duration locks until an administrator steps in. */
  private lasts(ms: number): void {
    this.longestLockoutMs = Math.max(this.longestLockoutMs, ms > 0 ? ms : Infinity);
  }
}
