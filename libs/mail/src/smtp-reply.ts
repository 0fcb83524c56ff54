import type { MailFailure, MailProblem } from '@passledger/domain';
import { errorCodeOf, type Receipt } from './transport';

/** What nodemailer adds to an error. */
export interface SmtpError {
  readonly name?: string;
  readonly code?: string;
  /** The code from the socket or TLS, which nodemailer replaces with its own in `code`. */
  readonly originalCode?: string;
  readonly command?: string;
  readonly response?: string;
}

interface Reply {
  readonly code: string;
  /** The enhanced status code (RFC 3463), such as `5.1.1`. It is empty if there is none. */
  readonly status: string;
  /** The text with addresses removed, so that `spam@example.edu` does not match as "spam". */
  readonly words: string;
  readonly namesRecipient: boolean;
}

/** No such mailbox or domain, bad syntax, moved, a null MX, and an address beyond ASCII. */
const BAD_ADDRESS = ['5.1.1', '5.1.2', '5.1.3', '5.1.6', '5.1.10', '5.6.7'];
const VAGUE = ['', '5.0.0', '5.1.0', '5.5.0'];
const UNKNOWN_USER =
  /(unknown|no such|invalid|bad) (user|recipient|mailbox|local part)|(user|recipient|mailbox) (is )?(unknown|unavailable|not found|does not exist)|unroute?able address/;
const ABOUT_US = /denied|block|spam|policy|client host|reputation|listed|spf|dkim|dmarc/;

/** A mail counts as permanently refused only if the reply clearly concerns the recipient. */
export function receiptOf(error: SmtpError, to: string, reachedEnvelope: boolean): Receipt {
  const reply = parseReply(error.response ?? '', to);
  // A refused sender affects all mail, since every mail has the same one.
  const isAboutThisMail = reachedEnvelope && error.command !== 'MAIL FROM';
  const problem = problemOfStep(error) ?? (reply ? problemOfReply(reply, error) : lossOf(error));
  const failure: MailFailure = {
    problem,
    affects: isAboutThisMail ? 'this-mail' : 'all-mail',
    ...(reply
      ? { replyCode: `${reply.code} ${reply.status}`.trim() }
      : errorCodeOf(error.originalCode ?? error.code)),
  };
  const outcome = isAboutThisMail && problem === 'recipient' ? 'refused' : 'deferred';
  return { attempt: { outcome, failure }, serverReply: error.response };
}

function parseReply(response: string, to: string): Reply | undefined {
  const [, code, status = ''] =
    /^([45]\d\d)(?:[ -]#?([45]\.\d{1,3}\.\d{1,3})(?![\w.@]))?/.exec(response) ?? [];
  if (!code) return undefined;
  const text = response.toLowerCase();
  const words = text.split(/\s+/).filter((word) => !word.includes('@'));
  return { code, status, words: words.join(' '), namesRecipient: text.includes(to.toLowerCase()) };
}

function problemOfStep({ code, originalCode = '', command }: SmtpError): MailProblem | undefined {
  if (code === 'ETLS' || /CERT|SSL|TLS|SIGNATURE/.test(originalCode)) return 'tls';
  if (code === 'EAUTH') return 'sign-in';
  return command === 'HELO' || command === 'EHLO' ? 'greeting' : undefined;
}

function lossOf({ name, code, originalCode }: SmtpError): MailProblem {
  if (name === 'AbortError' || code === 'ETIMEDOUT') return 'timeout';
  const wasCut =
    code === 'ECONNECTION' || originalCode === 'ECONNRESET' || originalCode === 'EPIPE';
  return wasCut ? 'connection-lost' : 'unreachable';
}

/** Goes by the text first, because servers often answer RCPT TO with a complaint about us. */
function problemOfReply(reply: Reply, { command }: SmtpError): MailProblem {
  const { code, status, words } = reply;
  if (/\b(helo|ehlo)\b/.test(words)) return 'greeting';
  if (/starttls/.test(words)) return 'tls';
  if (/\bsender\b|sendas/.test(words) || /^.\.1\.[78]$/.test(status)) return 'sender';
  if (BAD_ADDRESS.includes(status) && command !== 'MAIL FROM') return 'recipient';
  if (code === '530' || /authenticat/.test(words)) return 'sign-in';
  if (/relay/.test(words)) return 'relay';
  if (/limit|\brate\b|too many/.test(words) || status === '5.4.5') return 'limit';
  if (status.endsWith('.2.2') || /mailbox (is )?full|over quota/.test(words)) return 'mailbox-full';
  if (command === 'MAIL FROM') return 'sender';
  return command === 'RCPT TO' && isAboutMailbox(reply) ? 'recipient' : 'declined';
}

/** 5.2.1 means a disabled mailbox. If the status is vague, the text has to name the problem. */
function isAboutMailbox({ code, status, words, namesRecipient }: Reply): boolean {
  if (ABOUT_US.test(words) || !['550', '551', '553'].includes(code)) return false;
  if (status === '5.2.1') return true;
  return VAGUE.includes(status) && (namesRecipient || UNKNOWN_USER.test(words));
}
