import { figure, type Report } from '../report';
import type { Finished } from '../sides/executable';

/** Holds a job at ten times the size against its target. Returns its seconds at that size. */
export function reportScaling(
  report: Report,
  job: string,
  [few, many]: readonly [number, number],
  unit: string,
  runs: Record<'small' | 'large', Finished[]>,
): number {
  const secondsAt = (size: number, finished: Finished[]): number =>
    report.samples(
      `${job}, ${figure(size)} ${unit}`,
      's',
      finished.map(({ seconds }) => seconds),
    );
  const [short, long] = [secondsAt(few, runs.small), secondsAt(many, runs.large)];
  report.atMost('scale', job, long / short, 12);
  const peaks = [...runs.small, ...runs.large].map(({ peakMb }) => peakMb);
  report.memory('scale', job, peaks);
  return long;
}
