/** The nearest-rank percentile, for a share from 0 to 1. */
export function percentile(samples: readonly number[], share: number): number {
  return samples.toSorted((a, b) => a - b)[Math.ceil(samples.length * share) - 1] ?? NaN;
}

export function median(samples: readonly number[]): number {
  const mirrored = samples.map((sample) => -sample);
  return (percentile(samples, 0.5) - percentile(mirrored, 0.5)) / 2;
}

/** The sides take turns, in an order that reverses each round, so that drift favours none. */
export async function alternate<Side extends string, Sample>(
  rounds: number,
  sides: Record<Side, () => Promise<Sample>>,
): Promise<Record<Side, Sample[]>> {
  const names = Object.keys(sides) as Side[];
  const samples = Object.fromEntries(names.map((name) => [name, [] as Sample[]])) as Record<
    Side,
    Sample[]
  >;
  for (let round = 0; round < rounds; round++) {
    for (const name of names) samples[name].push(await sides[name]());
    names.reverse();
  }
  return samples;
}

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Operations a second. Each caller starts its next as soon as its last is answered. */
export async function rateOf(
  seconds: number,
  callers: number,
  operation: (caller: number) => Promise<unknown>,
): Promise<number> {
  const end = performance.now() + seconds * 1000;
  let done = 0;
  const elapsed = await millisecondsOf(() =>
    Promise.all(
      Array.from({ length: callers }, async (_, caller) => {
        for (; performance.now() < end; done++) await operation(caller);
      }),
    ),
  );
  return (done * 1000) / elapsed;
}

/** How long each operation took, one after another. */
export async function latenciesOf(
  seconds: number,
  operation: () => Promise<unknown>,
): Promise<number[]> {
  const latencies: number[] = [];
  await rateOf(seconds, 1, async () => latencies.push(await millisecondsOf(operation)));
  return latencies;
}
