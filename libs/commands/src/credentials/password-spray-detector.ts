import { Injectable } from '@nestjs/common';
import {
  after,
  alertToSpread,
  clients,
  MINUTE,
  passed,
  type Instant,
  type Source,
} from '@passledger/domain';
import { Ledger, serviceContext } from '@passledger/ledger';

/** Raises an alert when one client fails at many accounts, which no account's own lock would notice. */
@Injectable()
export class PasswordSprayDetector {
  /** By client, when each name last failed, oldest first. */
  private readonly failures = new Map<string, Map<string, Instant>>();

  constructor(private readonly ledger: Ledger) {}

  async count(source: Source, name: string): Promise<void> {
    const [kind, client] = source.split(':');
    if (kind !== 'client' || !client) return;

    const version = await this.ledger.policies.inForce();
    const now = this.ledger.clock.now();
    const names = this.failures.get(client) ?? new Map<string, Instant>();
    this.failures.set(client, names);
    names.delete(name);
    names.set(name, now);
    for (const [each, at] of names) {
      if (!passed(after(at, version.policy.lockMinutes * MINUTE), now)) break;
      names.delete(each);
    }
    if (names.size < version.policy.alertAfterAccounts) return;

    this.failures.delete(client);
    await this.ledger.run(clients, client, serviceContext(), {
      decide: (state, at) => alertToSpread(state, names.size, version, at),
    });
  }
}
