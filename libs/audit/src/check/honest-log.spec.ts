import { randomUUID } from 'node:crypto';
import * as domain from '@passledger/domain';
import fc from 'fast-check';
import { complianceHtml } from '../report/html';
import { complianceText } from '../report/text';
import { remarksOf } from '../testing/findings';
import { ANONYMOUS, person, SERVICE, TestLog } from '../testing/test-log';
import { describeEvent } from '../timeline/describe-event';
import { otherPolicyOf } from '../what-if/other-policy';

const { DAY, HOUR, MINUTE, inForce } = domain;
const generated = () => ({ hashId: randomUUID(), copyId: randomUUID() });

/** Writes what the real deciders decide, and mails what it calls for. */
function honestService() {
  const log = new TestLog().upgrade();
  const [owner, provisioner] = [person('ada'), log.client('hr', 'provisioner')];
  const desk = log.client('desk', 'helpdesk');
  const load = <State>(aggregate: domain.Aggregate<State, any>, id?: string) =>
    log.events
      .filter(({ stream }) => stream === domain.streamOf(aggregate, id))
      .reduce<State>((state, event) => aggregate.evolve(state, event), aggregate.initial);
  const run = <State>(
    aggregate: domain.Aggregate<State, any>,
    id: string | undefined,
    decide: (state: State) => domain.Decision<any>,
    actor = log.admin,
  ) => {
    const { events, refusal } = decide(load(aggregate, id));
    for (const { type, data } of events) {
      const event = log.add(domain.streamOf(aggregate, id), type, data, actor);
      for (const notification of domain.notificationsFor(event))
        log.mail(event, notification.kind, notification);
    }
    return !refusal;
  };
  const history = () => load(domain.policies);
  const policy = () => inForce(history());
  const ada = (
    actor: domain.Actor,
    decide: (account: domain.OpenAccount) => domain.Decision<any>,
  ) => run(domain.accounts, 'ada', (account) => decide(account as domain.OpenAccount), actor);
  const system = () => load(domain.systems, 'hr') as domain.RegisteredSystem;
  const systemsOf = (account: domain.OpenAccount) => account.systems.map(system);
  const choose = (authority: (account: domain.OpenAccount) => domain.Authority) =>
    ada(owner, (account) => {
      const systemMaxAgeDays = domain.shortest(
        ...systemsOf(account).map(({ requirements }) => requirements.maxAgeDays),
      );
      const choice = {
        authority: authority(account),
        hashId: randomUUID(),
        systemMaxAgeDays,
        fallsShort: false,
      };
      return domain.choosePassword(account, choice, history(), log.now);
    });
  const attempt = (outcome: 'right' | 'wrong', source = 'anyone') =>
    ada(outcome === 'right' ? owner : ANONYMOUS, (account) => {
      const secretId = domain.livePassword(account)?.id;
      const guess = { secret: 'password', source, outcome, mustRecord: false, secretId } as const;
      return domain.judgeAccountAttempt(account, guess, policy(), log.now);
    });
  const replace = (replacement: domain.Replacement, actor = log.admin) =>
    run(
      domain.groups,
      'lab',
      (group) =>
        domain.replaceGroupPassword(group, { ...generated(), ...replacement }, policy(), log.now),
      actor,
    );

  ada(provisioner, (account) =>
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
    ada(provisioner, (account) =>
      domain.issueInitialPassword(
        account,
        { ...generated(), actor: provisioner },
        policy(),
        log.now,
      ),
    );
  /** Does the steps that are pending, and then what it is given. */
  const signIn = (
    then = () => choose((account) => ({ by: 'session', epoch: account.sessionEpoch })),
  ) => {
    ada(owner, (account) =>
      domain.collectIssuedPassword(account, (account.password as any).copyId ?? '', log.now),
    );
    // No one knows a password whose copy was discarded.
    const fate = log.events.findLast(({ type }) =>
      /^(Issued(Copy|PasswordColl)|PasswordChanged)/.test(type),
    );
    if (fate?.type === 'IssuedCopyDiscarded' || !attempt('right', 'browser:own')) return;
    const opened = ada(owner, (account) => {
      const passwordId = domain.livePassword(account)?.id ?? '';
      return domain.openPortal(
        account,
        { passwordId, factorProven: domain.isEnrolled(account) },
        log.now,
      );
    });
    if (!opened) return;
    ada(owner, (account) =>
      domain.acknowledgePolicies(account, account.sessionEpoch, policy(), log.now),
    );
    ada(owner, (account) => {
      const questions = { sessionEpoch: account.sessionEpoch, questionsId: 'q', count: 3 };
      return account.questionsId
        ? domain.record()
        : domain.setSecurityQuestions(account, questions, history(), log.now);
    });
    then();
  };
  const moved = (n: number) => ({ link: n % 2 ? 'gone' : 'other', other: 'other' }) as const;
  const steps: ((n: number) => unknown)[] = [
    issue,
    () => signIn(),
    () => signIn(),
    () => signIn(),
    (n) => log.wait([MINUTE, HOUR, DAY - 1, DAY, 14 * DAY, 30 * DAY, 180 * DAY][n % 7]!),
    (n) => log.wait(n * DAY),
    (n) => {
      const proof =
        n % 2
          ? { type: 'photo-id' as const, noteId: 'n' }
          : { type: 'supervisor' as const, supervisor: 'boss' };
      const actor = n % 3 ? desk : log.admin;
      ada(actor, (account) =>
        domain.assistedReset(
          account,
          { ...generated(), actor, onBehalfOf: null, proof },
          policy(),
          log.now,
        ),
      );
    },
    (n) => {
      const linkId = randomUUID();
      ada(ANONYMOUS, (account) => domain.requestRecovery(account, linkId, policy(), log.now));
      log.wait(n * MINUTE);
      choose((account) => ({
        by: 'recovery',
        linkId,
        answered: domain.recoveryNeedsAnswers(account, policy()),
      }));
    },
    (n) =>
      Array.from({ length: n % 14 }, (_, i) =>
        attempt('wrong', n % 3 ? 'anyone' : `browser:${i % 3}`),
      ),
    (n) => {
      const actor = n % 2 ? owner : log.admin;
      const report = {
        actor,
        noteId: 'n',
        revoke: n % 4 === 0,
        bareContactId: randomUUID(),
        keysMade: [],
      };
      ada(actor, (account) => domain.reportCompromise(account, report, log.now));
    },
    () => {
      ada(log.admin, (account) => domain.suspendAccess(account, { noteId: 'n', systems: null }));
      replace({ reason: 'requested' });
      signIn();
      ada(log.admin, (account) =>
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
        lockAllAfterFailures: 11 + (n % 4),
        acknowledgementText: `Text ${n % 2}`,
      } as domain.Policy;
      const reachesExistingFrom = n % 7 < 5 ? domain.after(log.now, (n % 7) ** 3 * DAY) : null;
      run(domain.policies, undefined, (state) =>
        domain.amendPolicy(state, { policy: amended, reachesExistingFrom }, log.now),
      );
    },
    (n) =>
      ada(log.admin, (account) =>
        n % 3
          ? domain.grantSystemAccess(account, system(), policy())
          : domain.withdrawSystemAccess(account, 'hr'),
      ),
    (n) =>
      n % 2
        ? replace({ reason: 'member-left', accountName: 'ada' })
        : run(domain.groups, 'lab', (group) => domain.addGroupMember(group, 'ada')),
    (n) => {
      const actor = n % 3 ? provisioner : log.admin;
      const contact = { contactId: randomUUID(), moved: moved(n) };
      ada(actor, (account) => domain.updateAccount(account, { actor, contact }));
    },
    (n) => ada(log.admin, (account) => domain.assignStaffRoles(account, n % 3 ? [] : ['viewer'])),
    () => ada(desk, (account) => domain.liftLock(account, desk, log.now)),
    (n) =>
      signIn(() => {
        const linkId = randomUUID();
        ada(owner, (account) =>
          domain.proposeRecoveryAddress(
            account,
            { sessionEpoch: account.sessionEpoch, linkId },
            log.now,
          ),
        );
        return ada(owner, (account) => {
          const change = {
            sessionEpoch: account.sessionEpoch,
            linkId,
            contactId: randomUUID(),
            moved: moved(n),
          };
          return domain.confirmRecoveryAddress(account, change, log.now);
        });
      }),
    (n) =>
      signIn(() =>
        ada(owner, (account) => {
          const factor = {
            factorId: randomUUID(),
            kind: domain.FACTOR_KINDS[n % 2]!,
            codesId: randomUUID(),
          };
          return domain.addSecondFactor(
            account,
            { ...factor, sessionEpoch: account.sessionEpoch, factorProven: true },
            log.now,
          );
        }),
      ),
  ];

  issue();
  return {
    log,
    step(which: number, n: number) {
      steps[which % steps.length]!(n);
      ada(SERVICE, (account) => domain.discardExpiredCopy(account, log.now));
      ada(SERVICE, (account) =>
        domain.remindOfExpiry(account, systemsOf(account), history(), log.now),
      );
      ada(SERVICE, (account) =>
        domain.repeatRequirementsNotice(account, system(), policy(), log.now),
      );
      const { password } = load(domain.groups, 'lab') as domain.OpenGroup;
      if (domain.passed(domain.expiryOf(password!, history()), log.now))
        replace({ reason: 'expired', formerHashId: password!.hashId }, SERVICE);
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
      expect(remarksOf(report, 'breaches')).toEqual([]);
      expect(report.compliant).toBe(true);
      expect(report.whatIf?.differences.flatMap(({ listed }) => listed)).toEqual([]);
    }),
    { seed: 5, numRuns: Number(process.env.PASSLEDGER_TEST_RUNS ?? 25), endOnFailure: true },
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
    { seed: 5, numRuns: Number(process.env.PASSLEDGER_TEST_RUNS ?? 15), endOnFailure: true },
  ));
