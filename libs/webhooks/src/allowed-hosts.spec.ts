import { AllowedHosts, isWebhookHost } from './allowed-hosts';

// These only compare text: nothing here looks up a name or opens a connection.
const hosts = new AllowedHosts([
  'LMS.invalid',
  'hr.invalid:443',
  'bücher.invalid:8443',
  '127.0.0.1:8080',
  '[0::1]',
  'localhost:80',
  '127.invalid',
]);

it.each([
  'https://lms.invalid/hooks?token=1',
  'https://LMS.invalid:9443',
  'https://hr.invalid',
  'https://hr.invalid:443',
  'https://xn--bcher-kva.invalid:8443',
  'http://127.0.0.1:8080',
  'http://[::1]:1234',
  'http://localhost',
])('allows %s', (url) => expect(hosts.objectionTo(url)).toBeUndefined());

it.each([
  ['https://other.invalid', 'does not list other.invalid:443'],
  ['https://sub.lms.invalid', 'does not list'],
  ['https://lms.invalid.other.invalid', 'does not list'],
  ['https://other.invalid/lms.invalid', 'does not list'],
  ['https://other.invalid\\@lms.invalid', 'does not list other.invalid'],
  ['https://hr.invalid:8443', 'does not list'],
  ['http://127.0.0.1:8081', 'does not list'],
  ['https://localhost', 'does not list localhost:443'],
  ['https://lms.invalid@other.invalid', 'user name'],
  ['http://lms.invalid', 'loopback only'],
  ['http://127.invalid', 'loopback only'],
  ['ftp://lms.invalid', 'must begin'],
  ['lms.invalid', 'must begin'],
])('refuses %s', (url, why) => expect(hosts.objectionTo(url)).toContain(why));

it('allows nothing when nothing is listed', () => {
  expect(new AllowedHosts([]).objectionTo('http://127.0.0.1:8080')).toContain('does not list');
});

it('takes only a host and a port as an entry', () => {
  const good = ['a.invalid', 'a.invalid:65535', '[::1]:80', '127.0.0.1'];
  const bad = [
    '*',
    '*.invalid',
    'https://a.invalid',
    'a.invalid/x',
    'a:0',
    'a:65536',
    '::1',
    'u@a',
  ];
  expect([...good, ...bad].filter(isWebhookHost)).toEqual(good);
});
