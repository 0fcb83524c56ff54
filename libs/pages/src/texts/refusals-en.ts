import type { ViolationCode } from '@passledger/domain';
import type { ProblemCode } from '@passledger/http';

/** The numbers that one account's new password is held to. */
export interface Limits {
  readonly minLength: number;
  readonly maxLength: number;
  readonly minGroups: number;
  readonly historySize: number;
}

const refusals: Record<ProblemCode, string> = {
  'invalid-request': 'Something in the form could not be read. Check each field and send it again.',
  'invalid-credentials': 'That is not your current password. Check Caps Lock and type it again.',
  locked:
    'After too many wrong attempts, this browser is locked out for a short while. Wait and try again, or ask the help desk to lift the lock.',
  'second-factor-required': 'Enter a code from your authenticator app, or a recovery code.',
  forbidden: 'Your account may not use this page. If it should, ask an administrator for the role.',
  'proof-rejected': 'The proof of identity was not accepted. Take photo ID to the help desk.',
  suspended: 'Your access is suspended. Ask the help desk why, and how to have it restored.',
  'not-found':
    'There is nothing at this address. If it came in a mail, check that you copied all of it.',
  'headers-too-large': 'Your browser sent too much. Clear its cookies for this site.',
  'request-timeout': 'The form took too long to arrive. Check your connection and send it again.',
  'already-exists': 'That name is taken. Choose another.',
  'already-chosen':
    'You have already chosen a password. Sign in with it, or recover it if you have forgotten it.',
  'already-collected':
    'You have already collected this password. If you have lost it, ask the security team to replace it.',
  'chosen-passwords-only':
    'Sign in with the password that you were issued, and you will be asked to choose your own.',
  'minimum-age':
    'Your password is too new to be changed. Try again later, or ask the help desk for a reset.',
  'steps-pending': 'Some steps come before this one. Go to the start page to finish them.',
  closed: 'This has been closed and can no longer be used. Ask the help desk what replaces it.',
  'request-in-progress':
    'Your first request is still being handled. Wait a moment, then reload the page.',
  'link-gone':
    'This link has been used, has expired or was replaced by a newer one. Look for a newer mail, or ask the help desk for another link.',
  'body-too-large': 'The form holds too much text. Go back, shorten it and send it again.',
  'unsupported-media-type':
    'The form was sent in a way that we cannot read. Reload the page and use its own button.',
  'password-refused': 'That password does not meet the rules. Choose another.',
  'invalid-requirement':
    'That value is outside what the policy allows. Choose one within its range.',
  'idempotency-key-reused':
    'This repeats an earlier request with different content. Reload the page and start again.',
  'rate-limited':
    'There have been too many failed attempts from your network. Wait a minute and try again.',
  'internal-error':
    'Something failed on our side. Try again, and tell the help desk if it keeps happening.',
  'integrity-failure':
    'A record that this page needs failed a security check, so it was not used. Contact the security team.',
  overloaded: 'The service is very busy. Wait a few seconds and try again.',
  'store-unavailable': 'The service cannot reach its records just now. Try again in a minute.',
};

/** A passphrase has two character groups, words and spaces. A number and a capital add one each. */
const passphrase = ({ minLength, minGroups }: Limits): string =>
  `Try four or more unrelated words with spaces between them, at least ${minLength} characters in all.` +
  (minGroups > 2 ? ` Add a number${minGroups > 3 ? ' and a capital letter' : ''}.` : '');

/** For each code: the rule as the checklist states it, and the advice when it is broken. */
const rules = ({
  minLength,
  maxLength,
  minGroups,
  historySize,
}: Limits): Record<ViolationCode, { rule: string; advice: string }> => ({
  'too-short': {
    rule: `At least ${minLength} characters`,
    advice: `Use at least ${minLength} characters. Adding another word is the easiest way.`,
  },
  'too-long': {
    rule: `At most ${maxLength} characters`,
    advice: `Shorten it to ${maxLength} characters or fewer.`,
  },
  'invalid-characters': {
    rule: 'No tabs or hidden characters',
    advice: 'Leave out tabs and other hidden characters. If you pasted it, type it instead.',
  },
  'too-few-groups': {
    rule: `At least ${minGroups} of: small letters, capitals, digits, punctuation or spaces, other characters such as é`,
    advice: `Mix at least ${minGroups} kinds of character: small letters, capitals, digits, punctuation or spaces, and others such as é.`,
  },
  'account-name': {
    rule: 'Without your account name',
    advice: 'Leave out your account name, even backwards or with characters swapped.',
  },
  'personal-name': {
    rule: 'Without your own name',
    advice: 'Leave out every part of your own name, even backwards or with characters swapped.',
  },
  'keyboard-pattern': {
    rule: 'Not a keyboard pattern, sequence or repeat',
    advice: 'Too much of it follows the keyboard, counts or repeats.',
  },
  'well-known': {
    rule: 'Not a common password, or something others know about you',
    advice:
      'It is a common or leaked password, or holds something others know, such as your birth date or the organisation’s name.',
  },
  reused: {
    rule:
      historySize === 1
        ? 'Not your current password'
        : `Not one of your last ${historySize} passwords`,
    advice: 'You have had this password before. Choose one that you have never used.',
  },
});

export const englishRefusals = {
  refusals,
  rules,
  passphrase,
  /** By the name of the field at fault. */
  faults: {
    accountName: 'Enter your account name, or your whole mail address.',
    currentPassword: 'Enter your current password.',
    code: 'Enter a code, or use a passkey if you have one.',
    credential: 'The passkey could not be checked. Try again, or use another device or key.',
    passkeyName: 'Give the passkey a name of up to 60 characters.',
    address: 'Enter one whole mail address, such as name@example.org.',
    confirmation: 'The two new passwords differ. Type the same one in both fields.',
    acknowledged: 'Tick the box to say that you have read the policies and will follow them.',
    questions: 'Fill in every question, and make each one different from the others.',
    question: 'Pick or write a question of up to 200 characters.',
    answer: 'Give an answer of up to 200 characters.',
    reason: 'Say what happened, in up to 2,000 characters.',
  },
  problemTitles: {
    403: 'This page cannot be used',
    404: 'Page not found',
    410: 'This link no longer works',
    429: 'Please wait a minute',
    500: 'Something went wrong',
    503: 'Please try again shortly',
  },
  foreignForm:
    'The form was out of date, so nothing was done. Open the page again and retry. This site needs cookies to be allowed.',
  changeAllowedAt: (time: string) =>
    `Your password is too new to be changed before ${time}. If you cannot wait, ask the help desk for a reset.`,
  dailyLimit: (hours: number) =>
    `You have done this as often as one day allows. Try again in ${hours === 1 ? 'an hour' : `${hours} hours`}.`,
  wrongFactor:
    'That code or passkey was not accepted. A code works once, so wait for the next. After many wrong tries, even a right one is refused for a short time.',
  wrongSignIn: [
    'The name or password is wrong. Check Caps Lock and try again.',
    'Many wrong attempts lock out where they came from for a short time: wait, or use a browser in which you have signed in before. A mail address works only if it belongs to one account.',
    'If your password was issued to you and has expired or been used, or you still cannot sign in, ask the help desk.',
  ],
  wrongAnswers:
    'At least one answer is wrong. Capitals and spaces do not matter. A few wrong tries end this link. Try again, or ask the help desk for a reset.',
  groupReplacing: 'The group’s password is being replaced. Try again in a minute.',
  notAMember: 'You are not a member of a group with this name. Ask an administrator to add you.',
};
