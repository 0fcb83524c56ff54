import type { RecoveryObstacle } from '@passledger/domain';
import type { Text, Wording } from './wording';

const GUESSED = {
  password: 'passwords',
  'security-answers': 'security answers',
  'second-factor': 'codes',
};

const LOCKED_OUT = {
  browser: 'one browser in which you have signed in before',
  anyone: 'browsers and programs in which you have not signed in before',
  all: 'every system and browser',
};

const OBSTACLES: Record<RecoveryObstacle, string> = {
  privileged: 'the account has a staff role, so only an administrator may reset it',
  suspended: 'the account is suspended or has ended',
  'no-chosen-password': 'it has no password that you chose, or that one was revoked',
  'no-questions': 'no security questions are set',
  'unconfirmed-address': 'its addresses were changed, and you have not confirmed them',
  'too-many-links': "the day's links have all been sent",
};

const FACTOR_CHANGES = {
  added: 'A second factor was added',
  removed: 'A second factor was removed',
  reset: 'Every second factor was removed',
  'codes-renewed': 'New recovery codes were made',
  'code-used': 'A recovery code was used',
};

export const english: Wording = (topic, { accountName, portal, securityMailbox }) => {
  const text = (subject: string, ...paragraphs: string[]): Text => ({ subject, paragraphs });
  const dispute = `If you did not do this or ask for it, dispute it at once:\nwrite to ${securityMailbox} or contact the help desk.`;

  switch (topic.kind) {
    case 'claim-link':
      return text(
        `Collect your ${topic.temporary ? 'temporary' : 'initial'} password`,
        `A password is waiting for your account ${accountName}.\nOpen this link to see it:`,
        topic.link,
        `The password is shown once, so be ready to copy it.\nUse it before ${topic.until}\nto sign in and choose your own. Do not forward this mail.`,
      );
    case 'recovery-link':
      return text(
        'Recover your password',
        `Someone asked to recover the password of ${accountName}.\nIf it was you, open this link to choose a new one:`,
        topic.link,
        `It works once, until ${topic.until}.\nIf it was not you, do nothing: your password is unchanged.`,
      );
    case 'reset-notice':
      return text(
        'Your password was reset',
        `The password of ${accountName} was reset by ${topic.by}\non ${topic.at}.\nThe old password no longer works.`,
        dispute,
      );
    case 'change-notice': {
      const verb = topic.reset ? 'reset' : 'changed';
      return text(
        `Your password was ${verb}`,
        `The password of ${accountName} was ${verb}\non ${topic.at}.`,
        dispute,
      );
    }
    case 'contact-notice':
      return text(
        'Your contact address was changed',
        `A mail address of ${accountName} was changed by ${topic.by}\non ${topic.at}.\nThis mail goes to the old addresses and the new.`,
        dispute,
      );
    case 'questions-notice':
      return text(
        'Your security questions were changed',
        `The security questions of ${accountName} were changed\non ${topic.at}.`,
        dispute,
      );
    case 'expiry-reminder':
      return text(
        'Your password expires soon',
        `The password of ${accountName} expires${topic.system ? ` for ${topic.system}` : ''}\non ${topic.until}.\nChoose a new one in the portal:`,
        portal,
      );
    case 'expired-notice':
      return topic.issued
        ? text(
            'The password that was issued to you has expired',
            `The password that was issued for ${accountName} expired\non ${topic.at}, before you had chosen your own.\nAsk the help desk for a new one.`,
          )
        : text(
            'Your password has expired',
            `The password of ${accountName} expired on ${topic.at}.\nIt now opens only the portal. Sign in there to choose a new one:`,
            portal,
          );
    case 'end-reminder':
      return text(
        'Your account ends soon',
        `Your account ${accountName} ends on ${topic.until}.\nFrom then on you cannot sign in, so save what you need beforehand.`,
        'If you need the account for longer, ask your supervisor or the help desk.',
      );
    case 'requirements-notice': {
      const { minLength, minGroups, maxAgeDays, secondFactor } = topic.requirements;
      const rules = [
        minLength && `- at least ${minLength} characters`,
        minGroups && `- characters from at least ${minGroups} of the five groups`,
        maxAgeDays && `- a change at least every ${maxAgeDays} days`,
        secondFactor && '- a code from an authenticator app, which you set up in the portal',
      ];
      return text(
        `Password requirements of ${topic.system}`,
        `Your account ${accountName} has access to ${topic.system},\nwhich asks more of your password:`,
        rules.filter(Boolean).join('\n'),
        `If yours falls short, change it in the portal:\n${portal}`,
      );
    }
    case 'group-notice':
      return text(
        `Collect the password of the group ${topic.group}`,
        `The group ${topic.group} has a password that you have not collected.\nAny earlier one no longer works. Sign in as ${accountName} to see it:`,
        portal,
      );
    case 'compromise-owner':
      return text(
        'Your password was reported as compromised',
        `The password of ${accountName} was reported as compromised\non ${topic.at}.\nIt no longer opens any system.`,
        topic.revoked
          ? 'Ask the help desk to reset it, and bring proof of identity.'
          : `Sign in to the portal now and choose a new one:\n${portal}`,
        `With any question, write to ${securityMailbox}.`,
      );
    case 'compromise-supervisor':
      return text(
        `The password of ${topic.subject} was reported as compromised`,
        `You are the supervisor on record for ${topic.subject}.\nTheir password was reported as compromised\non ${topic.at}.`,
        `The security team has been told: ${securityMailbox}.`,
      );
    case 'compromise-security':
      return text(
        `Compromise reported: ${topic.subject}`,
        `${topic.by} reported the password of ${topic.subject} as compromised\non ${topic.at}.`,
        topic.revoked
          ? 'It is revoked: only an assisted reset helps.'
          : 'It now opens only the portal, where a change is demanded.',
        ...topic.keysMade.map(
          ({ name, client }) => `They made the API key of ${name} (${client}), which still works.`,
        ),
        ...topic.lateFactors.map(
          (kind) =>
            `A second factor (${kind}) was added lately${topic.revoked ? ', and is removed' : ''}.`,
        ),
      );
    case 'lock-notice': {
      const { from } = topic;
      const source = 'name' in from ? from.name : LOCKED_OUT[from.kind];
      return text(
        'Too many failed attempts on your account',
        `After too many wrong ${GUESSED[topic.secret]} on ${topic.at},\nthe account ${accountName} is locked until ${topic.until}\nfor ${source}.`,
        topic.secret === 'second-factor'
          ? `Whoever tried them had your password. If it was not you, report it:\n${portal}compromise`
          : 'If it was you, wait, or ask the help desk to lift the lock.\nIf it was not, look for a device that holds an old password.',
        `With any question, write to ${securityMailbox}.`,
      );
    }
    case 'recovery-declined':
      return text(
        'Your password cannot be recovered by mail',
        `Someone asked to recover the password of ${accountName}. That cannot be done,\nbecause ${OBSTACLES[topic.obstacle]}.`,
        'If it was you, ask the help desk, and bring proof of identity.\nIf it was not, do nothing: your password is unchanged.',
      );
    case 'address-link':
      return text(
        'Confirm your recovery address',
        `The owner of ${accountName} wants this as their recovery address.\nIf that is you, open this link and sign in:`,
        topic.link,
        `It works once, until ${topic.until}.\nIf it is not you, do nothing.`,
      );
    case 'factor-notice':
      return text(
        FACTOR_CHANGES[topic.change],
        `${FACTOR_CHANGES[topic.change]} for ${accountName}\nby ${topic.by} on ${topic.at}.`,
        dispute,
      );
    case 'import-notice':
      return text(
        'Your password must be changed',
        `The password of ${accountName} does not meet the present standard.\nIt works until ${topic.until}.\nChoose a new one in the portal before then:`,
        portal,
      );
    case 'admin-key-alert':
      return text(
        "A new administrator's key was made",
        `${topic.by} made an API key with the role admin\non ${topic.at},\nfor the client ${topic.client} (${topic.id}).`,
        'If no one expected it, revoke the client in the console.',
      );
    case 'spread-alert':
      return text(
        'One client is failing on many accounts',
        `By ${topic.at}, attempts through the client\n${topic.client} (${topic.id})\nhad failed on ${topic.accounts} accounts within a short time.`,
        'Someone may be trying one password on many accounts there.\nThe access record shows which, and from where.',
      );
    case 'webhook-alert':
      return text(
        'A webhook has been paused',
        `At ${topic.at}, delivery to the webhook\n${topic.name} (${topic.id})\nat ${topic.host} was paused, because ${topic.reason === 'gone' ? 'the receiver answered 410 Gone' : 'it had failed for five days'}.`,
        'That system now hears of no compromise, suspension or other change.\nIts signals are kept. An administrator can resume the webhook in the\nconsole, or with "passledger webhook resume".',
      );
    case 'integrity-alarm':
      return text(
        'Integrity alarm: the event log was altered',
        `The stream ${topic.stream} fails its integrity check\nat revision ${topic.revision}. Someone may have write access to the store.`,
        'Export the log and run "passledger audit verify" on it.',
      );
  }
};
