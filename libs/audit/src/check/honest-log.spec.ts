import { randomUUID } from 'node:crypto';
import * as domain from '@passledger/domain';
import fc from 'fast-check';
import { complianceHtml } from '../report/html';
import { complianceText } from '../report/text';
import { findingsOf } from '../testing/findings';
import { TestLog } from '../testing/test-log';
import { describeEvent } from '../timeline/describe-event';
import { otherPolicyOf } from '../what-if/other-policy';

const { DAY, HOUR, MINUTE, inForce } = domain;
const generated = () => ({ hashId: randomUUID(), copyId: randomUUID() });

/** Writes what the real deciders decide, and mails what it calls for. */
function honestService() {
  const log = new TestLog();
  const load = <State>(aggregate: domain.Aggregate<State, any>, id?: string) =>
    log.events
      .filter(({ stream }) => stream === domain.streamOf(aggregate, id))
      .reduce<State>((state, event) => aggregate.evolve(state, event), aggregate.initial);
  const run = <State>(
    aggregate: domain.Aggregate<State, any>,
    id: string | undefined,
    decide: (state: State) => domain.Decision<any>,
  ) => {
    const { events, refusal } = decide(load(aggregate, id));
    for (const { type, data } of events) {
      const event = log.add(domain.streamOf(aggregate, id), type, data, log.admin);
      for (const letter of domain.lettersFor(event)) log.mail(event, letter.kind, letter);
    }
    return !refusal;
  };
  const history = () => load(domain.policies);
  const policy = () => inForce(history());
  const ada = (decide: (account: domain.OpenAccount) => domain.Decision<any>) =>
    run(domain.accounts, 'ada', (account) => decide(account as domain.OpenAccount));
  const system = () => load(domain.systems, 'hr') as domain.RegisteredSystem;
  const choose = (authority: (account: domain.OpenAccount) => domain.Authority) =>
    ada((account) => {
      const systemMaxAgeDays = domain.shortest(
        ...account.systems.map(() => system().requirements.maxAgeDays),
      );
      const choice = {
        authority: authority(account),
        hashId: randomUUID(),
        systemMaxAgeDays,
        fallsShort: false,
      };
      return domain.choosePassword(account, choice, history(), log.now);
    });
  const attempt = (right: boolean) =>
    ada((account) => {
      const secretId = domain.livePassword(account)?.id;
      return domain.judgeAccountAttempt(
        account,
        { secret: 'password', right, mustRecord: false, secretId },
        policy(),
        log.now,
      );
    });
  const replace = (replacement: domain.Replacement) =>
    run(domain.groups, 'lab', (group) =>
      domain.replaceGroupPassword(group, { ...generated(), ...replacement }, policy(), log.now),
    );

  ada((account) =>
    domain.registerAccount(account, {
      accountName: 'ada',
      personId: 'p',
      contactId: 'c',
      supervisor: 'boss',
    }),
  );
  run(domain.systems, 'hr', (state) =>
    domain.registerSystem(
      state,
      { name: 'hr', owner: { kind: 'client', name: 'admin' }, requirements: { maxAgeDays: 60 } },
      policy(),
    ),
  );
  run(domain.groups, 'lab', (group) =>
    domain.createGroup(
      group,
      { ...generated(), name: 'lab', noteId: 'why', members: ['ada'] },
      policy(),
      log.now,
    ),
  );

  const issue = () =>
    ada((account) =>
      domain.issueInitialPassword(account, { ...generated(), actor: log.admin }, policy(), log.now),
    );
  const signIn = () => {
    ada((account) =>
      domain.collectIssuedPassword(account, (account.password as any).copyId ?? '', log.now),
    );
    // No one knows a password whose copy was discarded.
    const fate = log.events.findLast(({ type }) =>
      /^(Issued(Copy|PasswordColl)|PasswordChanged)/.test(type),
    );
    if (fate?.type === 'IssuedCopyDiscarded') return;
    if (
      !attempt(true) ||
      !ada((account) => domain.openPortal(account, domain.livePassword(account)?.id ?? '', log.now))
    )
      return;
    ada((account) => domain.acknowledgePolicies(account, account.sessionEpoch, policy(), log.now));
    ada((account) =>
      domain.setSecurityQuestions(
        account,
        { sessionEpoch: account.sessionEpoch, questionsId: 'q', count: 3 },
        history(),
        log.now,
      ),
    );
    choose((account) => ({ by: 'session', epoch: account.sessionEpoch }));
  };
  const steps: ((n: number) => unknown)[] = [
    issue,
    signIn,
    signIn,
    signIn,
    (n) => log.wait([MINUTE, HOUR, DAY - 1, DAY, 14 * DAY, 30 * DAY, 180 * DAY][n % 7]!),
    (n) => log.wait(n * DAY),
    (n) => {
      const proof =
        n % 2
          ? { type: 'photo-id' as const, noteId: 'n' }
          : { type: 'supervisor' as const, supervisor: 'boss' };
      ada((account) =>
        domain.assistedReset(
          account,
          { ...generated(), actor: log.admin, onBehalfOf: null, proof },
          policy(),
          log.now,
        ),
      );
    },
    (n) => {
      const linkId = randomUUID();
      ada((account) => domain.requestRecovery(account, linkId, policy(), log.now));
      log.wait(n * MINUTE);
      choose(() => ({ by: 'recovery', linkId, answered: true }));
    },
    (n) => Array.from({ length: n % 12 }, () => attempt(false)),
    (n) => ada((account) => domain.reportCompromise(account, { noteId: 'n', revoke: n % 4 === 0 })),
    () => {
      ada((account) => domain.suspendAccess(account, { noteId: 'n', systems: null }));
      replace({ reason: 'requested' });
      signIn();
      ada((account) =>
        domain.reinstateAccess(account, { actor: log.admin, noteId: null, systems: null }),
      );
    },
    (n) => {
      const amended = {
        ...policy().policy,
        maxAgeDays: [null, 30, 90, 365][n % 4],
        minAgeHours: [0, 24, 72][n % 3],
        securityQuestions: n % 5 ? 3 : 0,
        lockAfterFailures: 3 + (n % 8),
        acknowledgementText: `Text ${n % 2}`,
      } as domain.Policy;
      const reachesExistingFrom = n % 7 < 5 ? domain.after(log.now, (n % 7) ** 3 * DAY) : null;
      run(domain.policies, undefined, (state) =>
        domain.amendPolicy(state, { policy: amended, reachesExistingFrom }, log.now),
      );
    },
    (n) =>
      ada((account) =>
        n % 3
          ? domain.grantSystemAccess(account, system(), policy())
          : domain.withdrawSystemAccess(account, 'hr'),
      ),
    (n) =>
      n % 2
        ? replace({ reason: 'member-left', accountName: 'ada' })
        : run(domain.groups, 'lab', (group) => domain.addGroupMember(group, 'ada')),
    () =>
      ada((account) =>
        domain.updateAccount(account, { actor: log.admin, contactId: randomUUID() }),
      ),
  ];

  issue();
  return {
    log,
    step(which: number, n: number) {
      steps[which % steps.length]!(n);
      ada((account) => domain.remindOfExpiry(account, history(), log.now));
      ada((account) => domain.repeatRequirementsNotice(account, system(), policy(), log.now));
    },
  };
}

const lives = fc.array(fc.tuple(fc.nat(1000), fc.nat(100)), { minLength: 40, maxLength: 80 });

it('finds no breach in what the real deciders decide, nor a difference from their own policy', async () => {
  const reasons = new Set<string>();
  await fc.assert(
    fc.asyncProperty(lives, async (life) => {
      const { log, step } = honestService();
      for (const [which, n] of life) step(which, n);
      for (const event of log.events) {
        if (event.type === 'PasswordChanged') reasons.add(event.data.reason);
        expect(describeEvent(event)).toMatch(/^(?!.*undefined).+\.$/);
      }
      const report = await log.check({ otherPolicy: otherPolicyOf({}) });
      expect(findingsOf(report, 'breaches')).toEqual([]);
      expect(report.compliant).toBe(true);
      expect(report.whatIf?.differences.flatMap(({ listed }) => listed)).toEqual([]);
    }),
    { seed: 5, numRuns: 25 },
  );
  expect([...reasons].sort()).toEqual(['demanded', 'expired', 'issued', 'recovered', 'voluntary']);
});

it('reports on any data in place of a field, and never fails on it', () =>
  fc.assert(
    fc.asyncProperty(
      lives,
      fc.array(fc.tuple(fc.nat(), fc.nat(), fc.jsonValue({ maxDepth: 1 })), {
        minLength: 30,
        maxLength: 30,
      }),
      async (life, edits) => {
        const { log, step } = honestService();
        for (const [which, n] of life.slice(0, 25)) step(which, n);
        for (const [which, field, value] of edits) {
          const event = log.events[which % log.events.length];
          const name =
            Object.keys(event.data).at(field % Object.keys(event.data).length) ?? 'extra';
          event.data = { ...event.data, [name]: value };
        }
        const report = await log.check({ otherPolicy: otherPolicyOf({ preset: 'nist' }) });
        expect(complianceText(report).at(-1)).toContain('cannot be relied on');
        expect(complianceHtml(report)).toContain('cannot be relied on');
      },
    ),
    { seed: 5, numRuns: 15 },
  ));
