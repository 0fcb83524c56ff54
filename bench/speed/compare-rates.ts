import { alternate, median } from './measure';
import type { Run } from './run';

/**
 * Reports each side's rate, and resolves to how many times as fast one side is as the fastest of
 * some others. Each round gives a ratio of its own, so that the host's speed cancels out.
 */
export async function compareRates(
  { plan, report }: Run,
  sides: Record<string, () => Promise<number>>,
): Promise<(side: string, ...others: string[]) => number> {
  const rates = await alternate(plan.close.rounds, sides);
  for (const [side, samples] of Object.entries(rates)) report.samples(side, 'a second', samples);
  const ratio = (side: string, other: string): number =>
    median((rates[side] ?? []).map((rate, round) => rate / (rates[other]?.[round] ?? NaN)));
  return (side, ...others) => Math.min(...others.map((other) => ratio(side, other)));
}
