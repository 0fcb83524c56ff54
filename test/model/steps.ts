import fc from 'fast-check';
import { nthPassword, QUESTIONS, type Reply, type World } from '../testing/world';
import { DAY, HOUR, type Model } from './model';

export interface Subject {
  world: World;
  name: string;
  model: Model;
  /** Every outcome that was met, to show that the random walk reaches them. */
  seen: Set<string>;
}

const WRONG = 'Not-the-password-99';
const outcomeOf = ({ status, body }: Reply) => (status < 300 ? 'changed' : body.code);
const typed = (model: Model, right: boolean) => (right && model.password) || WRONG;

function agree({ seen }: Subject, actual: unknown, expected: unknown) {
  expect(actual).toEqual(expected);
  seen.add(String(actual));
}

function step<Args extends unknown[]>(
  title: string,
  weight: number,
  args: { [K in keyof Args]: fc.Arbitrary<Args[K]> },
  run: (subject: Subject, ...args: Args) => Promise<void>,
) {
  const arbitrary = fc.tuple<Args>(...args).map((values) => ({
    run: (subject: Subject) => run(subject, ...values),
    toString: () => `${title}(${values.join(', ')})`,
  }));
  return { arbitrary, weight };
}

const mostly = fc.constantFrom(true, true, true, true, false);
const candidate = fc.integer({ min: 0, max: 6 }).map(nthPassword);

export const anyStep = fc.oneof(
  step('wait', 3, [fc.constantFrom(HOUR, DAY, 13 * DAY, 170 * DAY)], async ({ model }, time) => {
    model.now += time;
  }),

  step(
    'reach a deadline',
    4,
    [fc.nat(), fc.constantFrom(-1, 0)],
    async ({ model }, index, side) => {
      const { deadlines } = model;
      if (deadlines.length > 0) model.now = deadlines[index % deadlines.length] + side;
    },
  ),

  step('issue', 1, [], async (subject) => {
    const { world, name, model } = subject;
    const reply = await world.call('POST', `/v1/accounts/${name}/initial-password`, {});
    agree(subject, outcomeOf(reply), model.mayIssue ? 'changed' : 'already-chosen');
    if (model.mayIssue) model.set('initial', await world.collect(name));
  }),

  step('reset', 2, [], async ({ world, name, model }) =>
    model.set('temporary', await world.reset(name)),
  ),

  step('reset by challenge', 1, [mostly], async (subject, right) => {
    const { world, name, model } = subject;
    const proof = { type: 'challenge', answers: right ? QUESTIONS : QUESTIONS.slice(1) };
    const reply = await world.call('POST', `/v1/accounts/${name}/assisted-reset`, { proof });
    const proven = model.attempt('answers', 'client', right && model.hasQuestions);
    agree(subject, outcomeOf(reply), proven ? 'changed' : 'proof-rejected');
    if (proven) model.set('temporary', await world.collect(name));
  }),

  step('verify', 4, [mostly], async (subject, right) => {
    const { world, name, model } = subject;
    agree(
      subject,
      await world.verify(name, typed(model, right)),
      model.verify(typed(model, right)),
    );
  }),

  step('guess', 1, [fc.integer({ min: 8, max: 11 })], async (subject, count) => {
    for (let guess = 0; guess < count; guess++) {
      agree(subject, await subject.world.verify(subject.name, WRONG), subject.model.verify(WRONG));
    }
  }),

  step('guess at the portal', 1, [fc.integer({ min: 8, max: 11 })], async (subject, count) => {
    const { world, name, model } = subject;
    for (let guess = 0; guess < count; guess++)
      agree(subject, (await world.signIn(name, WRONG)).status, model.signIn(WRONG) ? 201 : 401);
  }),

  step('repeat an old password', 1, [fc.nat(2)], async (subject, age) => {
    const { world, name, model } = subject;
    const old = model.history[age] ?? WRONG;
    for (let repeat = 0; repeat < 11; repeat++)
      agree(subject, await world.verify(name, old), model.verify(old));
  }),

  step('change', 5, [mostly, candidate], async (subject, right, newPassword) => {
    const { world, name, model } = subject;
    const currentPassword = typed(model, right);
    const reply = await world.call('POST', `/v1/accounts/${name}/password`, {
      currentPassword,
      newPassword,
    });
    agree(subject, outcomeOf(reply), model.change(currentPassword, newPassword));
  }),

  step('use the portal', 6, [mostly, candidate], async (subject, right, newPassword) => {
    const { world, name, model } = subject;
    const password = typed(model, right);
    const { status, body } = await world.signIn(name, password);
    agree(subject, status, model.signIn(password) ? 201 : 401);
    if (status !== 201) return;

    const as = { key: body.token };
    if (model.kind !== 'chosen' && !model.hasQuestions) {
      await world.must('POST', '/v1/portal/acknowledgement', {}, as);
      await world.must('PUT', '/v1/portal/security-questions', { questions: QUESTIONS }, as);
      model.hasQuestions = true;
      model.forget('answers');
    }
    const proof = model.state === 'active' && { currentPassword: password };
    const reply = await world.call('POST', '/v1/portal/password', { newPassword, ...proof }, as);
    agree(subject, outcomeOf(reply), model.choose(newPassword));
  }),

  step('report a compromise', 1, [mostly], async ({ world, name, model }, keep) => {
    await world.must('POST', `/v1/accounts/${name}/compromise-reports`, {
      reason: 'Phished',
      revoke: !keep,
    });
    model.compromise(!keep);
  }),

  step('suspend or reinstate', 2, [mostly], async ({ world, name, model }, reinstate) => {
    await world.must(reinstate ? 'DELETE' : 'POST', `/v1/accounts/${name}/suspension`, {
      reason: 'Inquiry',
    });
    model.suspended = !reinstate;
  }),
);
