import {
  accounts,
  assignStaffRoles,
  assistedReset,
  HOUR,
  inForce,
  movedBy,
  requestRecovery,
  warningsOfGrant,
  warningsOfRoles,
} from '..';
import {
  ACKNOWLEDGED,
  ADMIN,
  ANU,
  at,
  by,
  changed,
  client,
  compromised,
  DESK,
  given,
  givenAccount,
  HR,
  ISSUED,
  ONBOARDED,
  OWN_ADDRESS,
  policyHistory,
  QUESTIONS_SET,
  REDIRECTED,
  REGISTERED,
  RESET,
  STAFF,
} from '../testing/spec';

const NO_QUESTIONS = inForce(policyHistory({ changes: { securityQuestions: 0 } }));
const BOTH = client('both', 'provisioner', 'helpdesk');

const REDIRECT = by(HR, REDIRECTED);
const DESK_RESET = by(DESK, RESET);
const CHOSEN = changed('second', 0, { reason: 'issued' });
const CHALLENGE = { ...RESET, data: { ...RESET.data, proof: { type: 'challenge' } } } as const;
const ENDING_ANSWERS = { ...RESET, data: { ...RESET.data, endsAnswers: true } } as const;
const WITHDRAWN = { ...REDIRECTED, type: 'RecoveryAddressWithdrawn' } as const;
const moving = (link, other) => ({
  ...REDIRECT,
  data: { ...REDIRECT.data, moved: { link, other } },
});

const reset =
  (more = {}, policy = ANU) =>
  (account) =>
    assistedReset(account, { ...RESET.data, actor: DESK, ...more }, policy, at(0));

function expectRecovery(isOpen: boolean, policy, ...past) {
  const link = { linkId: 'link', expiresAt: at(HOUR), policyVersion: policy.version };
  given(accounts, by(BOTH, REGISTERED), ...past)
    .when((account) => requestRecovery(account, 'link', policy, at(0)))
    .records(
      isOpen
        ? { type: 'RecoveryRequested', data: link }
        : {
            type: 'RecoveryDeclined',
            data: { obstacle: 'unconfirmed-address', contactId: 'contact' },
          },
    );
}

describe('where the link is the only proof', () => {
  it.each([
    ['as it was registered', []],
    ['that an administrator changed', [REDIRECTED]],
    ["once someone else's reset has gone through it", [REDIRECT, DESK_RESET, CHOSEN]],
    ['that the signed-in owner has set', [REDIRECT, OWN_ADDRESS]],
    ["that had the issued password, once the owner's own is withdrawn", [OWN_ADDRESS, WITHDRAWN]],
  ])('it goes to an address %s', (_, past) =>
    expectRecovery(true, NO_QUESTIONS, ...ONBOARDED, ...past),
  );

  it.each([
    ['that a provisioner changed', [REDIRECT]],
    ['on the strength of a change of password', [REDIRECT, changed('second')]],
    ['that came between a reset and the choice', [DESK_RESET, REDIRECT, CHOSEN]],
    ['that was changed again after it was confirmed', [REDIRECT, DESK_RESET, CHOSEN, REDIRECT]],
    ['because an administrator changed something later', [REDIRECT, REDIRECTED]],
    ["that the owner's own had hidden", [REDIRECT, OWN_ADDRESS, WITHDRAWN]],
    [
      'that no secret has gone through',
      [
        { ...OWN_ADDRESS, data: { ...OWN_ADDRESS.data, moved: { link: 'gone', other: 'other' } } },
        WITHDRAWN,
      ],
    ],
  ])('it goes to no address %s', (_, past) =>
    expectRecovery(false, NO_QUESTIONS, ...ONBOARDED, ...past),
  );

  it('no one confirms their own redirection by issuing through it', () => {
    expectRecovery(false, NO_QUESTIONS, REDIRECT, by(HR, ISSUED), CHOSEN);
    expectRecovery(true, NO_QUESTIONS, REDIRECT, by(BOTH, ISSUED), CHOSEN);
  });
});

describe('where answers are asked, a link goes to a redirected address', () => {
  it.each([
    ["if the answers are the owner's", []],
    ['also after a reset at the same address', [DESK_RESET, CHOSEN]],
    ['also after a move, if they proved the reset', [REDIRECT, by(DESK, CHALLENGE), CHOSEN]],
    ['once they are set anew', [REDIRECT, DESK_RESET, CHOSEN, QUESTIONS_SET]],
  ])('%s', (_, past) => expectRecovery(true, ANU, ...ONBOARDED, ...past, REDIRECT));

  it.each([
    ['the password has since gone to another address', [REDIRECT, DESK_RESET, CHOSEN]],
    [
      'the registrar, who may have set them, proved that reset',
      [REDIRECT, by(BOTH, CHALLENGE), CHOSEN],
    ],
    ['a revocation was recorded that did not end them', [compromised(true), DESK_RESET, CHOSEN]],
  ])('unless %s', (_, past) => expectRecovery(false, ANU, ...ONBOARDED, ...past, REDIRECT));
});

describe('a reset', () => {
  it('is open to whoever registered the address, unless the policy forbids it', () => {
    const strict = inForce(policyHistory({ changes: { registrarMayReset: false } }));
    const registered = (actor) => given(accounts, by(actor, REGISTERED));
    const underStrict = { ...RESET, data: { ...RESET.data, policyVersion: 2 } };
    registered(BOTH)
      .when(reset({ actor: BOTH }))
      .records(RESET);
    registered(BOTH)
      .when(reset({ actor: BOTH }, strict))
      .refuses('forbidden');
    registered(BOTH).when(reset({}, strict)).records(underStrict);
    registered(ADMIN)
      .when(reset({ actor: ADMIN }, strict))
      .records(underStrict);
  });

  it('ends answers that came down from a redirected password, unless they prove it', () => {
    const redirected = givenAccount(REDIRECT, ...ONBOARDED);
    redirected.when(reset()).records(ENDING_ANSWERS);
    redirected.when(reset({ proof: { type: 'challenge' } })).records(CHALLENGE);
    expect(givenAccount(REDIRECT, ...ONBOARDED, ENDING_ANSWERS).state).toMatchObject({
      questionsId: null,
    });
  });

  it('ends them also if they were updated since', () => {
    const updated = { ...QUESTIONS_SET, data: { ...QUESTIONS_SET.data, updated: true } };
    givenAccount(REDIRECT, ...ONBOARDED, updated)
      .when(reset())
      .records(ENDING_ANSWERS);
  });

  it('leaves answers that were set before the redirection', () =>
    givenAccount(...ONBOARDED, REDIRECT)
      .when(reset())
      .records(RESET));
});

describe('gaining a staff role', () => {
  const DISCARDED = { type: 'IssuedPasswordDiscarded', data: {} } as const;
  const grant = (account) => assignStaffRoles(account, ['helpdesk']);
  const warnings = (...past) =>
    warningsOfGrant(givenAccount(...past).state as any, ['helpdesk']).map(({ code }) => code);

  it('discards an issued password that no administrator ordered', () => {
    givenAccount(by(HR, ISSUED)).when(grant).records(STAFF, DISCARDED);
    givenAccount(...ONBOARDED, DESK_RESET)
      .when(grant)
      .records(STAFF, DISCARDED);
    givenAccount(ISSUED).when(grant).records(STAFF);
    givenAccount(by(HR, ISSUED), CHOSEN).when(grant).records(STAFF);
  });

  it('discards the answers that were set with it, and no others', () => {
    expect(givenAccount(ISSUED, ACKNOWLEDGED, QUESTIONS_SET, DISCARDED).state).toMatchObject({
      password: { kind: 'none' },
      questionsId: null,
    });
    expect(givenAccount(...ONBOARDED, DESK_RESET, DISCARDED).state).toMatchObject({
      password: { kind: 'revoked' },
      questionsId: 'questions',
    });
  });

  it('is not the same as losing one', () =>
    givenAccount(STAFF, DESK_RESET)
      .when((account) => assignStaffRoles(account, []))
      .records({ type: 'StaffRolesAssigned', data: { roles: [] } }));

  it('warns if the last issued password went to an address that has gone', () => {
    expect(warnings(...ONBOARDED, moving('other', 'other'))).toEqual([]);
    expect(warnings(...ONBOARDED, moving('other', 'other'), moving('link', 'gone'))).toEqual([
      'former-address',
    ]);
    expect(warnings(by(HR, ISSUED), REDIRECT)).toEqual(['former-address', 'discards-password']);
    expect(warnings(...ONBOARDED, REDIRECT, RESET)).toEqual([]);
  });

  it('warns of one caller with both roles', () => {
    expect(warningsOfRoles(BOTH.roles)).toMatchObject([{ code: 'both-roles' }]);
    expect(warningsOfRoles(['provisioner', 'security'])).toEqual([]);
  });
});

it.each([
  [{ email: 'a' }, { email: 'a', recoveryEmail: 'b' }, 'other', 'other'],
  [{ email: 'a', recoveryEmail: 'b' }, { email: 'a' }, 'gone', 'link'],
  [{ email: 'a', recoveryEmail: 'b' }, { email: 'c', recoveryEmail: 'b' }, 'link', 'gone'],
  [{ email: 'a', recoveryEmail: 'b' }, { email: 'b', recoveryEmail: 'a' }, 'other', 'link'],
])('follows each address from %j to %j', (before, after, link, other) => {
  expect(movedBy(before, after)).toEqual({ link, other });
});
