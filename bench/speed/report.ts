import { median } from './measure';

const TARGETS = {
  verifications: 'Verifications a second',
  access: 'The access record',
  changes: 'Changes a second with a full history',
  stream: 'A verification on an account with a long past',
  expiry: 'Verifications while an amendment expires every password',
  reads: 'Reads in a large installation',
  saturated: 'The same reads while hashing is saturated',
  ldap: 'The LDAP door',
  webhooks: 'Webhooks',
  rebuild: 'Rebuild',
  scale: 'Export, verify, check and import at ten times the size',
};
type Target = keyof typeof TARGETS;

/** Undefined where the reference is absent. */
type Outcome = { readonly text: string; readonly met: boolean | undefined };

const MEMORY_LIMIT_MB = 300;

export function figure(value: number): string {
  return value.toLocaleString(
    'en',
    value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  );
}

/** Prints figures as they come, and holds each target against all of its conditions. */
export class Report {
  private readonly outcomes = new Map<Target, Outcome[]>();

  /** Prints the median with the lowest and highest sample, and returns the median. */
  samples(label: string, unit: string, samples: readonly number[]): number {
    const spread = `${figure(Math.min(...samples))} to ${figure(Math.max(...samples))}`;
    this.line(label, `${figure(median(samples))} ${unit} (${spread}, n = ${samples.length})`);
    return median(samples);
  }

  line(label: string, text: string): void {
    console.log(`  ${label.padEnd(58)} ${text}`);
  }

  atLeast(target: Target, what: string, ratio: number, least: number): void {
    this.add(target, `${what}: ${figure(ratio)} times (at least ${least})`, ratio >= least);
  }

  atMost(target: Target, what: string, ratio: number, most: number): void {
    this.add(target, `${what}: ${figure(ratio)} times (at most ${most})`, ratio <= most);
  }

  within(target: Target, what: string, milliseconds: number, most: number): void {
    this.add(target, `${what}: ${figure(milliseconds)} ms (at most ${most})`, milliseconds <= most);
  }

  memory(target: Target, what: string, peaks: readonly number[]): void {
    const peak = Math.max(...peaks);
    const text = `${what}: peak of ${figure(peak)} MB (under ${MEMORY_LIMIT_MB})`;
    this.add(target, text, peak < MEMORY_LIMIT_MB);
  }

  absent(target: Target, reference: string): void {
    this.add(target, `${reference} is absent`, undefined);
  }

  /** Returns false if a target was missed. */
  summarise(): boolean {
    console.log('\nTargets');
    for (const [target, title] of Object.entries(TARGETS)) {
      const outcomes = this.outcomes.get(target as Target) ?? [];
      console.log(`  ${verdictOf(outcomes).padEnd(10)} ${title}`);
      for (const outcome of outcomes) {
        console.log(`${' '.repeat(15)}${outcome.text}${outcome.met === false ? '  MISSED' : ''}`);
      }
    }
    return [...this.outcomes.values()].flat().every(({ met }) => met !== false);
  }

  private add(target: Target, text: string, met: boolean | undefined): void {
    this.outcomes.set(target, [...(this.outcomes.get(target) ?? []), { text, met }]);
  }
}

function verdictOf(outcomes: readonly Outcome[]): string {
  if (outcomes.length === 0) return 'not run';
  if (outcomes.some(({ met }) => met === false)) return 'MISSED';
  return outcomes.every(({ met }) => met) ? 'met' : 'undecided';
}
