import type { Text, Wording } from './wording';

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
        `The password of ${accountName} expires\non ${topic.until}.\nChoose a new one in the portal:`,
        portal,
      );
    case 'requirements-notice': {
      const { minLength, minGroups, maxAgeDays } = topic.requirements;
      const rules = [
        minLength && `- at least ${minLength} characters`,
        minGroups && `- characters from at least ${minGroups} of the five groups`,
        maxAgeDays && `- a change at least every ${maxAgeDays} days`,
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
      );
    case 'integrity-alarm':
      return text(
        'Integrity alarm: the event log was altered',
        `The stream ${topic.stream} fails its integrity check\nat revision ${topic.revision}. Someone may have write access to the store.`,
        'Export the log and run "passledger audit verify" on it.',
      );
  }
};
