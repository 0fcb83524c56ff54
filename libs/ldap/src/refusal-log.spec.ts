import { MINUTE } from '@passledger/domain';
import { pino } from 'pino';
import { RefusalLog } from './refusal-log';

let lines: any[];
let log: RefusalLog;
beforeEach(() => {
  jest.useFakeTimers();
  lines = [];
  log = new RefusalLog(pino({}, { write: (line) => void lines.push(JSON.parse(line)) }));
});
afterEach(() => jest.useRealTimers());

function refuse(times: number, address: (nth: number) => string, hasKey = false) {
  for (let nth = 0; nth < times; nth++) {
    const line = { operation: 'bind', address: address(nth), source: undefined };
    log.write({ ...line, result: 'busy' }, hasKey);
  }
}

it('takes 20 lines a minute from one network, and counts the rest', () => {
  refuse(50, (nth) => `2001:db8::${nth}`);
  refuse(1, () => '192.0.2.1');
  expect(lines).toHaveLength(21);

  jest.advanceTimersByTime(MINUTE);
  refuse(1, () => '2001:db8::1');
  jest.advanceTimersByTime(MINUTE);
  expect(lines.slice(21)).toMatchObject([
    { msg: 'LDAP refusals not logged', count: 30 },
    { msg: 'LDAP refusal', address: '2001:db8::1' },
  ]);
});

it('takes 200 lines a minute from all strangers, and still those of a client with a key', () => {
  refuse(250, (nth) => `192.0.2.${nth}`);
  expect(lines).toHaveLength(200);
  refuse(30, () => '192.0.2.1', true);
  expect(lines).toHaveLength(230);
});
