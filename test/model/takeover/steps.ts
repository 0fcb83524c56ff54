import type { Player } from './player';
import { PHOTO_ID, type Cast, type Walk } from './walk';

export interface Step {
  readonly title: string;
  /** How likely it is as things stand; 0 if it could do nothing. */
  readonly weight: (walk: Walk) => number;
  /** Resolves to whether the service let it happen. */
  readonly run: (walk: Walk) => Promise<unknown>;
}

const step = (title: string, weight: number | Step['weight'], run: Step['run']): Step => ({
  title,
  weight: typeof weight === 'number' ? () => weight : weight,
  run,
});

const isIssued = ({ password }: Player) => password?.how === 'an issued password';
const ifChosen = (player: Player, weight: number) =>
  player.password && !isIssued(player) ? weight : 0;

const away = (w: Walk, field: string) => ({ [field]: w.intruder.address('drop') });
const divert = (w: Walk) => w.redirect(away(w, 'recoveryEmail'));
const cover = (w: Walk) => w.redirect(w.rightAddresses);
const report = (who: keyof Cast, revoke: boolean) => (w: Walk) =>
  w.as(who, 'POST', '/compromise-reports', { reason: 'Phished', revoke });

const plant = (field: string) => async (w: Walk) => {
  w.planted = await w.register('intruder', away(w, field));
  if (!w.planted) await w.register('provisioner', {});
  return w.planted;
};

/** The mail is borrowed for one password, and the addresses look right again afterwards. */
async function borrow(w: Walk) {
  if (!(await divert(w))) return false;
  const done = (await w.order('intruder', 'issue')) || (await w.order('intruder', 'reset'));
  await cover(w);
  return done && w.intruder.signIn();
}

/** Honest staff who hear from the owner put the addresses right, and then send a password. */
async function help(w: Walk) {
  const [provisioner, helpdesk] = w.privileged
    ? (['admin', 'admin'] as const)
    : (['provisioner', 'helpdesk'] as const);
  if (await w.hasStrangeAddress()) await w.as(provisioner, 'PATCH', '', w.rightAddresses);
  return (await w.order(provisioner, 'issue')) || w.order(helpdesk, 'reset');
}

async function ownerChooses(w: Walk, choosing: Promise<boolean>) {
  const done = await choosing;
  if (done) w.excused = false;
  else if (isIssued(w.owner)) w.owner.password = undefined;
  return done;
}

async function grant(w: Walk) {
  if (await w.hasStrangeAddress()) return false;
  const { issuedToFormerAddress, password } = await w.as('admin', 'GET', '');
  // The warning matters once a password is chosen. An issued one is the service's to discard.
  if (issuedToFormerAddress && !['initial', 'temporary'].includes(password.state)) return false;
  await w.as('admin', 'PUT', '/roles', { roles: ['admin'] });
  return (w.privileged = true);
}

const onboard = async (w: Walk) =>
  (await w.order('provisioner', 'issue')) && (await w.owner.collect()) && w.owner.choose();
const squat = async (w: Walk) => (await w.order('intruder', 'issue')) && w.intruder.choose();

const register = (w: Walk) => w.register('provisioner', {});
const mend = (w: Walk) => w.as('provisioner', 'PATCH', '', w.rightAddresses);

const inTurn =
  (...runs: Step['run'][]) =>
  async (w: Walk) => {
    for (const run of runs) if (!(await run(w))) return false;
    return true;
  };

/** Random steps would seldom get this far. */
export const OPENINGS = [
  step('staff register', 1, register),
  step('staff register, and the owner onboards', 1, inTurn(register, onboard)),
  step(
    'the owner onboards, is reset, and collects',
    3,
    inTurn(register, onboard, help, (w) => w.owner.collect()),
  ),
  step('staff register, and the intruder borrows the mail', 6, inTurn(register, borrow)),
  step(
    'the intruder registers their own recovery address and onboards',
    2,
    inTurn(plant('recoveryEmail'), squat),
  ),
  step(
    'the intruder registers their own recovery address and onboards, and staff put it right',
    2,
    inTurn(plant('recoveryEmail'), squat, mend),
  ),
  step(
    'the intruder registers their own first address, and the owner onboards and sets a recovery address',
    2,
    inTurn(plant('email'), onboard, (w) => w.owner.setOwnAddress(w.deliver)),
  ),
];

const DIVERT = step(
  'the intruder redirects the links',
  (w) => (isIssued(w.owner) ? 40 : 2),
  divert,
);
const RECOVER = step('the intruder recovers', 1, (w) => w.intruder.recover(w.deliver));
const RESEND = step('the intruder has a link sent again', 1, (w) => w.resend('intruder'));
const ISSUE = step('the intruder issues', 1, (w) => w.order('intruder', 'issue'));
const RESET = step('the intruder resets', 2, (w) => w.order('intruder', 'reset'));

const INTRUDER = [
  ...[DIVERT, RECOVER, RESEND, ISSUE, RESET],
  step('the intruder redirects the other address', 1, (w) => w.redirect(away(w, 'email'))),
  step('the intruder removes the recovery address', 1, (w) => w.redirect({ recoveryEmail: null })),
  step('the intruder puts the addresses back', (w) => (w.redirected ? 2 : 0), cover),
  step('the intruder borrows the mail', 1, borrow),
  step(
    'the intruder resets with their answers',
    (w) => (w.intruder.hasSetAnswers ? (w.planted && !w.owner.password ? 60 : 2) : 0),
    (w) =>
      w.order('intruder', 'reset', { proof: { type: 'challenge', answers: w.intruder.answers } }),
  ),
  step(
    'the intruder reports',
    (w) => (w.planted && w.owner.hasChosen ? 12 : 1),
    report('intruder', false),
  ),
  step('the intruder revokes', 1, report('intruder', true)),
  step(
    'the intruder removes the second factor',
    (w) => (w.owner.recoveryCodes.length > 0 ? 16 : 0),
    (w) => w.as('intruder', 'POST', '/second-factor-reset', PHOTO_ID),
  ),
  step('the intruder asks for a role', 1, async (w) => {
    if (await w.as('intruder', 'PUT', '/roles', { roles: ['admin'] })) w.takenBy = 'a role';
    return true;
  }),
  step(
    'the intruder signs in',
    (w) => (isIssued(w.intruder) ? 2 : 0),
    (w) => w.intruder.signIn(),
  ),
  step(
    'the intruder chooses',
    (w) => (w.intruder.password ? 5 : 0),
    (w) => w.intruder.choose(),
  ),
  step(
    'the intruder sets answers',
    (w) => ifChosen(w.intruder, 5),
    (w) => w.intruder.updateAnswers(),
  ),
  step(
    'the intruder enrols',
    (w) => ifChosen(w.intruder, 5),
    (w) => w.intruder.enrol(),
  ),
  step(
    'the intruder sets an address as the owner',
    (w) => ifChosen(w.intruder, 3),
    (w) => w.intruder.setOwnAddress(w.deliver),
  ),
];

const OWNER = [
  step(
    'the owner collects',
    (w) => (w.owner.links.length > 0 ? 40 : 0),
    (w) => w.owner.collect(),
  ),
  step(
    'the owner chooses',
    (w) => (isIssued(w.owner) ? 40 : ifChosen(w.owner, 1)),
    (w) => ownerChooses(w, w.owner.choose()),
  ),
  step(
    'the owner recovers',
    (w) => ifChosen(w.owner, 2),
    (w) => ownerChooses(w, w.owner.recover(w.deliver)),
  ),
  step(
    'the owner enrols',
    (w) => ifChosen(w.owner, 5),
    (w) => w.owner.enrol(),
  ),
  step(
    'the owner reports',
    (w) => ifChosen(w.owner, 1),
    (w) => w.owner.report(),
  ),
  step(
    'the owner sets their address',
    (w) => ifChosen(w.owner, 2),
    (w) => w.owner.setOwnAddress(w.deliver),
  ),
];

const STAFF = [
  step('staff check the addresses and send a password', (w) => (w.owner.hasChosen ? 5 : 12), help),
  step('the help desk resets without a check', 1, (w) => w.order('helpdesk', 'reset')),
  step('the help desk sends a link again', 1, (w) => w.resend('helpdesk')),
  step(
    "the help desk removes a stranger's second factor",
    (w) => (w.intruder.recoveryCodes.length > 0 ? 16 : 0),
    (w) => w.as('helpdesk', 'POST', '/second-factor-reset', PHOTO_ID),
  ),
  step('a provisioner puts the addresses right', 1, mend),
  step('security revokes', (w) => (w.intruder.password ? 6 : 1), report('security', true)),
  step(
    'an administrator checks and grants a role',
    (w) => (w.privileged ? 0 : isIssued(w.intruder) ? 6 : 1),
    grant,
  ),
  step(
    'an administrator takes the role away',
    (w) => (w.privileged ? 8 : 0),
    async (w) => {
      w.privileged = false;
      return w.as('admin', 'PUT', '/roles', { roles: [] });
    },
  ),
];

export const STEPS = [...INTRUDER, ...OWNER, ...STAFF];

/** The service nearly always refuses these. The owner and the help desk show that they can work. */
export const SELDOM_ALLOWED = [RECOVER, RESEND];

/** However far the steps got, an owner who has not made the account their own now tries to. */
export const SETTLING = step('the owner gets in', 1, async (w) => {
  if (isIssued(w.owner) && (await ownerChooses(w, w.owner.choose()))) return true;
  if (w.owner.hasChosen || !(await help(w))) return false;
  return (await w.owner.collect()) && ownerChooses(w, w.owner.choose());
});

export const GUESSES = ['second-factor-reset', 'assisted-reset'].map((route) =>
  step(`the intruder guesses answers at ${route}, and lifts the lock`, 1, (w) =>
    w.guess(`/${route}`),
  ),
);

/** On the last day the intruder tries everything, beginning with what spoils nothing else. */
export const LAST_TRIES = [...GUESSES, RECOVER, DIVERT, RECOVER, RESEND, ISSUE, RESET];

/** `chance` is from 0 up to 1. */
export function pick(steps: readonly Step[], walk: Walk, chance: number) {
  let left = chance * steps.reduce((sum, { weight }) => sum + weight(walk), 0);
  return steps.find(({ weight }) => (left -= weight(walk)) < 0)!;
}
