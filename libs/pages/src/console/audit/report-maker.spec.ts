import { PassThrough, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { ReportMaker } from './report-maker';

const opening = (stream: Readable) => jest.fn(() => Promise.resolve(stream));

it('lets other work go on within one large page of the export', async () => {
  const maker = new ReportMaker(jest.fn());
  void maker.make(opening(Readable.from([Buffer.alloc(1024 * 1024, ' ')])));
  let turns = 0;
  for (; maker.status.state === 'running'; turns++) await setImmediate();
  expect(turns).toBeGreaterThan(30);
});

it('makes one report at a time, and breaks it off when the service stops', async () => {
  const [onError, log] = [jest.fn(), new PassThrough()];
  const [maker, open] = [new ReportMaker(onError), opening(log)];
  log.write(' '.repeat(1024 * 1024));
  await Promise.all([maker.make(open), maker.make(open), maker.stop()]);
  expect([open.mock.calls.length, log.destroyed]).toEqual([1, true]);
  expect(onError).not.toHaveBeenCalled();
});

it('logs why a report failed', async () => {
  const [onError, cause] = [jest.fn(), new Error('The store is away.')];
  const maker = new ReportMaker(onError);
  await maker.make(() => Promise.reject(cause));
  expect([maker.status.state, onError.mock.calls]).toEqual(['failed', [[cause]]]);
});
