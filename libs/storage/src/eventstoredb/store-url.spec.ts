import { StartError } from '../start-error';
import { parseStoreUrl } from './store-url';

const parse = (url: string) => parseStoreUrl(url, 'PASSLEDGER_STORE_URL');

describe('a store URL', () => {
  it('names one node over TLS by default', () => {
    expect(parse('esdb://db.example.edu')).toMatchObject({
      hosts: [{ address: 'db.example.edu', port: 2113 }],
      discover: false,
      tls: true,
      credentials: undefined,
      streamPrefix: 'passledger',
    });
  });

  it('takes credentials, several hosts and options in any case', () => {
    const url =
      'esdb://svc:p%40ss:w/?rd@a:1,10.0.0.2:2/?TLS=false&defaultdeadline=500&streamPrefix=uni.test';
    expect(parse(url)).toMatchObject({
      credentials: { username: 'svc', password: 'p@ss:w/?rd' },
      hosts: [
        { address: 'a', port: 1 },
        { address: '10.0.0.2', port: 2 },
      ],
      discover: true,
      tls: false,
      timing: { defaultDeadline: 500 },
      streamPrefix: 'uni.test',
    });
  });

  it('asks a DNS name for the leader', () => {
    expect(parse('esdb+discover://cluster.example.edu:2113').discover).toBe(true);
  });

  it.each(['://svc:pw@a,b?tls=false', '+discover://a'])('reads kurrentdb%s as esdb', (rest) => {
    expect(parse(`kurrentdb${rest}`)).toEqual(parse(`esdb${rest}`));
  });

  it.each([
    ['https://svc:hunter2@db', 'write esdb://'],
    ['esdb://svc:x@hunter2@db', '%40'],
    ['esdb://svc:hunter2', 'each host'],
    ['esdb://svc:hunter2%@db', '%25'],
    ['esdb://svc:hunter2@db:70000', 'port'],
    ['esdb://svc:hunter2@db,', 'each host'],
    ['esdb://svc:x@db?hunter2=1', 'its options can be'],
    ['esdb://svc:hunter2@db?tls=no', 'tls must be'],
    ['esdb://svc:hunter2@db?tlsVerifyCert=false', 'tlsCAFile'],
    ['esdb://svc:hunter2@db?nodePreference=follower', 'stale'],
    ['esdb://svc:hunter2@db?gossipTimeout=0', 'whole number'],
    ['esdb://svc:hunter2@db?defaultDeadline=20001', '100 to 20000'],
    ['esdb://svc:hunter2@db?takeoverDelay=8001', '0 to 8000'],
    ['esdb://svc:hunter2@db?streamPrefix=a-b', 'letters, digits and dots'],
    ['esdb://svc:hunter2@db?tlsCAFile=/no/such/hunter2', 'ENOENT'],
    [
      `esdb://svc:hunter2@db?tlsCAFile=${encodeURIComponent(require.resolve('./node-client'))}`,
      'no PEM',
    ],
  ])('is refused without being quoted: case %#', (url, reason) => {
    expect(() => parse(url)).toThrow(StartError);
    expect(() => parse(url)).toThrow(/^PASSLEDGER_STORE_URL (?!.*hunter2)/);
    expect(() => parse(url)).toThrow(reason);
  });
});
