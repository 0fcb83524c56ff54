import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { smtpOptionsOf, SmtpTransport, type Mail } from '@passledger/mail';
import type { SMTPServerOptions } from 'smtp-server';
import { eventually } from '../../libs/storage/src/testing/stores';
import { MailServer } from './testing/mail-server';

const MAIL: Mail = {
  id: '20260302T090000000Z.cause.claim-link.d..x..0',
  from: { name: 'Example', address: 'passwords@example.edu' },
  to: 'ann@example.edu',
  subject: 'Hello',
  text: 'Hello',
};

let server: MailServer;
afterEach(() => server.stop());

async function connect(options: SMTPServerOptions = {}, query = '', user = '') {
  server = new MailServer(options);
  await server.start();
  const url = `${server.url.replace('//', `//${user}`)}?${query}`;
  const transport = new SmtpTransport(smtpOptionsOf(url, 'https://passwords.example.edu'));
  return async (changes: Partial<Mail> = {}, signal?: AbortSignal) =>
    (await transport.send({ ...MAIL, ...changes }, signal)).attempt;
}

const outage = (failure: object) => ({
  outcome: 'deferred',
  failure: { affects: 'all-mail', ...failure },
});

it('greets with the public host name, and gives any name a valid Message-ID', async () => {
  const send = await connect();
  await send({ from: { name: '', address: 'a@bücher.example' } });
  expect(server.received).toMatchObject([
    {
      greeting: 'passwords.example.edu',
      messageId: expect.stringMatching(/^<\w+@xn--bcher-kva\.example>$/),
    },
  ]);
});

it('names the cause when the socket fails', async () => {
  const send = await connect();
  await server.stop();
  expect(await send()).toEqual(outage({ problem: 'unreachable', errorCode: 'ECONNREFUSED' }));
  await server.start();
});

it('sends nothing in clear when TLS is required', async () => {
  const send = await connect({}, 'requireTLS=true');
  expect(await send()).toMatchObject(outage({ problem: 'tls' }));
  expect(server.offered).toEqual([]);
});

it('names the fault of a certificate', async () => {
  const send = await connect({ disabledCommands: ['AUTH'] });
  const errorCode = expect.stringMatching(/CERT/);
  expect(await send()).toEqual(outage({ problem: 'tls', errorCode }));
});

it.each(['', 'pool=true'])('blames a hang-up over a recipient on that mail (%s)', async (query) => {
  const send = await connect({}, query);
  server.hangUps.add(MAIL.to);
  expect(await send()).toMatchObject({
    outcome: 'deferred',
    failure: { problem: 'connection-lost', affects: 'this-mail' },
  });
});

it('can be broken off while the server takes its time', async () => {
  const send = await connect();
  server.stall(MAIL.to);
  const stop = new AbortController();
  const sending = send({}, stop.signal);
  await eventually(() => expect(server.received).toHaveLength(1));
  stop.abort();
  expect(await sending).toMatchObject({ outcome: 'deferred', failure: { problem: 'timeout' } });
});

describe('an address beyond ASCII', () => {
  it('is sent to a server that offers SMTPUTF8', async () => {
    const send = await connect();
    expect(await send({ to: '李@example.edu' })).toMatchObject({ outcome: 'sent' });
    expect(server.offered).toEqual(['李@example.edu']);
  });

  it('is not named to any other, unless it is only the domain', async () => {
    const send = await connect({ hideSMTPUTF8: true });
    const failure = { problem: 'smtputf8' };
    expect(await send({ to: '李@example.edu' })).toMatchObject({ outcome: 'refused', failure });
    expect(await send({ from: { name: '', address: '李@example.edu' } })).toEqual(outage(failure));
    expect(server.offered).toEqual([]);
    expect(await send({ to: 'ann@bücher.example' })).toMatchObject({ outcome: 'sent' });
  });
});

describe('XOAUTH2', () => {
  let requests: object[];
  let accepted: string;
  const endpoint = createServer((request, response) => {
    void text(request).then((body) => {
      const form = Object.fromEntries(new URLSearchParams(body));
      requests.push(form);
      const token = { access_token: `token-${requests.length}`, expires_in: 3600 };
      const isKnown = form.client_secret === 's3cret';
      response.writeHead(isKnown ? 200 : 401);
      response.end(JSON.stringify(isKnown ? token : { error: 'invalid_client' }));
    });
  });
  beforeAll(() => new Promise<void>((resolve) => endpoint.listen(0, '127.0.0.1', resolve)));
  afterAll(() => endpoint.close().closeAllConnections());

  function signIn(secret: string, query: string) {
    [requests, accepted] = [[], 'token-1'];
    const tokenUrl = `http://127.0.0.1:${(endpoint.address() as AddressInfo).port}/token`;
    const options: SMTPServerOptions = {
      disabledCommands: ['STARTTLS'],
      authMethods: ['XOAUTH2'],
      onAuth: ({ username, accessToken }, _, done) =>
        username === 'us@example.edu' && accessToken === accepted
          ? done(null, { user: username })
          : done(null, { data: { status: '401' } }),
    };
    const oauth = `oauth.tokenUrl=${tokenUrl}&oauth.clientId=app&${query}`;
    return connect(options, oauth, `us%40example.edu:${secret}@`);
  }

  it.each([
    ['oauth.scope=mail', { grant_type: 'client_credentials', scope: 'mail' }],
    ['oauth.refreshToken=r1', { grant_type: 'refresh_token', refresh_token: 'r1' }],
  ])('with %s keeps a token until the server refuses it', async (query, grant) => {
    const send = await signIn('s3cret', query);
    await send();
    await send();
    expect(requests).toEqual([{ client_id: 'app', client_secret: 's3cret', ...grant }]);
    accepted = 'token-2';
    await send();
    expect([requests.length, server.received.length]).toEqual([2, 3]);
  });

  it('names the refusal of the token endpoint', async () => {
    const send = await signIn('wrong', '');
    expect(await send()).toEqual(outage({ problem: 'sign-in', errorCode: 'invalid_client' }));
  });
});
