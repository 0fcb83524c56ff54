import { smtpOptionsOf } from './smtp-options';

it.each([
  ['smtp://u:p@mail.example.edu:587', true],
  ['smtp://u:p@127.0.0.1.example.edu', true],
  ['smtp://u:p@localhost?service=Outlook365', true],
  ['smtp://u:p@mail.example.edu?requireTLS=false', false],
  ['smtp://u:p@mail.example.edu?ignoreTLS=true', false],
  ['smtp://u:p@127.0.0.1', false],
  ['smtp://u:p@[::1]:25', false],
  ['smtp://mail.example.edu', false],
  ['smtp://127.0.0.1?requireTLS=true', true],
])('for %s, requires TLS: %s', (url, required) => {
  expect(smtpOptionsOf(url, '').requireTLS).toBe(required);
});

it.each([
  ['https://passwords.example.edu:8443/a', 'passwords.example.edu'],
  ['http://192.0.2.7', '[192.0.2.7]'],
  ['http://[2001:db8::7]', '[IPv6:2001:db8::7]'],
  ['http://localhost', undefined],
  ['', undefined],
])('for the public URL %j, greets with %s', (publicUrl, name) => {
  expect(smtpOptionsOf('smtp://127.0.0.1', publicUrl).name).toBe(name);
});

it("waits as long as RFC 5321 asks, and lets the URL's own options win", () => {
  const url = 'smtp://127.0.0.1?greetingTimeout=900&name=a.example.edu&tls.servername=b';
  expect(smtpOptionsOf(url, 'https://passwords.example.edu')).toMatchObject({
    connectionTimeout: 300_000,
    socketTimeout: 600_000,
    greetingTimeout: 900,
    name: 'a.example.edu',
    tls: { servername: 'b' },
  });
});

it.each([
  ['requireTls=true', 'has the unknown option requireTls. Did you mean requireTLS?'],
  ['starttls=hunter2', 'has the unknown option starttls.'],
  ['hunter2@host', 'has an unknown option.'],
  ['ignoreTLS=no', 'must give ignoreTLS as true or false.'],
  ['oauth.clientId=a', 'needs a user, oauth.tokenUrl and oauth.clientId for XOAUTH2.'],
  [
    'oauth.clientId=a&oauth.tokenUrl=http://login.example.edu',
    'must give oauth.tokenUrl as an https address.',
  ],
])('names the fault in ?%s, and no value', (query, fault) => {
  expect(() => smtpOptionsOf(`smtp://u:hunter2@127.0.0.1?${query}`, '')).toThrow(
    new Error(`PASSLEDGER_SMTP_URL ${fault}`),
  );
});
