const EXPLANATIONS = {
  unreachable: 'The mail server cannot be reached',
  'connection-lost': 'The mail server ended the connection',
  timeout: 'The mail server did not answer in time',
  tls: 'No secure connection to the mail server could be made',
  greeting: 'The mail server does not accept the name that this service greets it with',
  'sign-in': 'This service is not signed in to the mail server',
  sender: 'The mail server does not accept the sender address',
  relay: 'The mail server does not pass on mail from this service to that address',
  limit: 'A limit on sending has been reached',
  'mailbox-full': 'The mailbox is full',
  recipient: 'The address does not exist, or takes no mail',
  smtputf8: 'The address is not plain ASCII, and the mail server does not offer SMTPUTF8',
  declined: 'The mail server did not take the mail',
  'not-written': 'The mail could not be written',
} as const;

export type MailProblem = keyof typeof EXPLANATIONS;
export const MAIL_PROBLEMS = Object.keys(EXPLANATIONS) as MailProblem[];

/** Why an attempt failed. It holds only codes, since a server's text may quote an address. */
export interface MailFailure {
  readonly problem: MailProblem;
  readonly affects: 'this-mail' | 'all-mail';
  /** The server's reply code, such as `550` or `550 5.1.1`. */
  readonly replyCode?: string;
  /** The error from the socket, TLS or the token endpoint, such as `ECONNREFUSED`. */
  readonly errorCode?: string;
}

export function explainFailure({ problem, replyCode, errorCode }: MailFailure): string {
  const codes = [replyCode, errorCode].filter(Boolean).join(', ');
  return `${EXPLANATIONS[problem]}${codes && ` (${codes})`}.`;
}
