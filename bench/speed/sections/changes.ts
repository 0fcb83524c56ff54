import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { PRESETS } from '@passledger/domain';
import { generatePassword } from '@passledger/password-rules';
import { ConstraintViolationError } from 'ldapts';
import { alternate, rateOf } from '../measure';
import { accountName, accountNames, CALLERS, PASSWORD } from '../plan';
import type { Run } from '../run';
import { OpenLdap } from '../sides/openldap';
import { Service } from '../sides/service';

const POLICY = PRESETS.anu;

type Change = (caller: number, name: string, current: string, next: string) => Promise<unknown>;

/** Each caller keeps changing the password of an account of its own. */
class Owners {
  /** Newest first. */
  private readonly passwords = accountNames(CALLERS).map(() => [PASSWORD]);

  constructor(private readonly send: Change) {}

  async change(caller: number, chosen?: string): Promise<void> {
    const name = accountName(caller);
    const next =
      chosen ?? generatePassword(POLICY, POLICY.generatedEntropyBits, { accountName: name });
    await this.send(caller, name, this.password(caller, 0), next);
    this.passwords[caller]?.unshift(next);
  }

  /** Proves that the side refuses the last five passwords, and no more than those. */
  async fillHistories(refusal: assert.AssertPredicate): Promise<void> {
    for (let count = 0; count < POLICY.historySize; count++) {
      await Promise.all(this.passwords.map((_, caller) => this.change(caller)));
    }
    await assert.rejects(this.change(0, this.password(0, POLICY.historySize - 1)), refusal);
    await this.change(0, this.password(0, POLICY.historySize));
  }

  private password(caller: number, age: number): string {
    return this.passwords[caller]?.[age] ?? assert.fail('The history is too short.');
  }
}

export async function changes(run: Run): Promise<void> {
  const { plan, report } = run;
  const names = accountNames(CALLERS);
  const turn = (owners: Owners): Promise<number> =>
    rateOf(plan.seconds, CALLERS, (caller) => owners.change(caller));

  const service = await Service.start(run);
  const amendment = { changes: { minAgeHours: 0 }, reachesExisting: false };
  await service.call('/v1/policy/amendments', amendment);
  await service.enrol(names);
  const ours = new Owners((_, name, currentPassword, newPassword) =>
    service.call(`/v1/accounts/${name}/password`, { currentPassword, newPassword }),
  );
  await ours.fillHistories(/"reused"/);

  const ldap = await OpenLdap.start(run, names);
  const theirs = ldap && new Owners(ldap.change.bind(ldap));
  await theirs?.fillHistories(ConstraintViolationError);

  const rates = await alternate(plan.rounds, {
    ours: async () => {
      const start = performance.now();
      const rate = await turn(ours);
      const answered = performance.now() - start;
      // Each change is mailed, and that work counts too.
      await outboxEmptied(service);
      return (rate * answered) / (performance.now() - start);
    },
    theirs: async () => (theirs ? turn(theirs) : NaN),
  });

  const rate = report.samples('Passledger', 'a second', rates.ours);
  if (ldap) {
    const reference = report.samples('OpenLDAP', 'a second', rates.theirs);
    const variants = await ldap.storedVariants(accountName(0));
    report.line('OpenLDAP stored, at the same cost', variants.join(', '));
    report.atLeast('changes', 'OpenLDAP', rate / reference, 2);
  } else {
    report.absent('changes', 'OpenLDAP');
  }
  report.memory('changes', 'the service', [(await service.stop()).peakMb]);
}

async function outboxEmptied(service: Service): Promise<void> {
  for (let asked = 0; asked < 2000; asked++) {
    const { mail } = await service.call<{ mail: { waiting: number } }>('/v1/dashboard');
    if (mail.waiting === 0) return;
    await sleep(5);
  }
  assert.fail('The mail is not being sent.');
}
