import { receiptOf } from './smtp-reply';

function judged(response: string, command = 'RCPT TO', to = 'ann@example.edu') {
  const { attempt } = receiptOf({ code: 'EENVELOPE', command, response }, to, true);
  return attempt.outcome === 'sent' ? [] : [attempt.outcome, attempt.failure.problem];
}

it.each([
  '550 5.1.1 <ann@example.edu>: Recipient address rejected: User unknown in relay recipient table',
  '550-5.1.1 The account does not exist.\n550 5.1.1 Check it for typing errors',
  '550 5.1.10 RESOLVER.ADR.RecipientNotFound',
  '501 5.1.3 Bad recipient address syntax',
  '550 5.2.1 The account is disabled',
  '550 Unrouteable address',
  '550 Requested action not taken: mailbox unavailable',
  '550 No such user here',
])('gives up at once on %j', (response) => {
  expect(judged(response)).toEqual(['refused', 'recipient']);
});

it.each([
  ['550 relay not permitted', 'relay'],
  ['554 5.7.1 <ann@example.edu>: Relay access denied', 'relay'],
  ['504 5.5.2 <vm1>: Helo command rejected: need fully-qualified hostname', 'greeting'],
  ['554 5.2.252 SendAsDenied; a@example.edu not allowed to send as b@example.edu', 'sender'],
  ['550 5.1.1 <us@example.edu>: Sender address rejected: User unknown', 'sender'],
  ['550-Verification failed\n550-Unrouteable address\n550 Sender verify failed', 'sender'],
  ['550 5.4.5 Daily user sending limit exceeded', 'limit'],
  ['550 5.2.1 The user is receiving mail at a rate that prevents delivery', 'limit'],
  ['552 5.2.2 Over quota', 'mailbox-full'],
  ['530 5.7.0 Must issue a STARTTLS command first', 'tls'],
  ['530 5.7.0 Authentication required', 'sign-in'],
  ['550 <ann@example.edu>: Client host rejected', 'declined'],
  ['450 4.1.1 <ann@example.edu>: Recipient address rejected: User unknown', 'declined'],
  ['550 Administrative prohibition', 'declined'],
])('tries again after %j', (response, problem) => {
  expect(judged(response)).toEqual(['deferred', problem]);
});

it("does not take the words of an address for the server's", () => {
  const reply = '550 5.1.1 <sender.relay@example.edu> not here';
  expect(judged(reply, 'RCPT TO', 'sender.relay@example.edu')).toEqual(['refused', 'recipient']);
});

it('never gives up on a reply to the sender, whatever its status', () => {
  expect(judged('550 5.1.1 <us@example.edu> not here', 'MAIL FROM')).toEqual([
    'deferred',
    'sender',
  ]);
});

it('keeps only the codes of a reply', () => {
  const response = '550 5.1.1 <ann@example.edu> unknown';
  expect(receiptOf({ command: 'RCPT TO', response }, 'ann@example.edu', true).attempt).toEqual({
    outcome: 'refused',
    failure: { problem: 'recipient', affects: 'this-mail', replyCode: '550 5.1.1' },
  });
});
