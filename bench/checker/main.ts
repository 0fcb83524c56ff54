import { parseArgs } from 'node:util';
import type { Corpus } from './corpus';
import { FRESH } from './fresh';
import { languages, SHORT_NAMES } from './languages';
import { measure, type Outcome } from './measure';
import { TUNING } from './tuning';

const { values } = parseArgs({
  options: {
    examples: { type: 'string', default: '0' },
    samples: { type: 'string', default: '500' },
    words: { type: 'string', multiple: true, default: [] },
  },
});
const SAMPLES = Number(values.samples);

function report(corpus: Corpus): void {
  const times: number[] = [];
  for (const label of ['bad', 'good'] as const) {
    const outcomes = measure(corpus, label, SAMPLES);
    if (outcomes.length === 0) continue;
    const total = outcomes.length * SAMPLES;
    const refused = ({ wrong }: Outcome): number =>
      label === 'bad' ? SAMPLES - wrong.length : wrong.length;
    const all = outcomes.reduce((sum, outcome) => sum + refused(outcome), 0);
    console.log(`\n${corpus.name}: ${percent(all, total)} of ${total} ${label} passwords refused`);
    for (const outcome of outcomes) {
      console.log(`${percent(refused(outcome), SAMPLES).padStart(9)}  ${outcome.construction}`);
      for (const example of outcome.wrong.slice(0, Number(values.examples))) {
        console.log(`             ${example}`);
      }
      times.push(...outcome.microseconds);
    }
  }
  times.sort((a, b) => a - b);
  const at = (share: number): string => (times[Math.floor(times.length * share)] ?? 0).toFixed(0);
  console.log(`\n${corpus.name}: a check takes ${at(0.5)} µs (median), ${at(0.99)} µs (p99)`);
}

function percent(count: number, total: number): string {
  return `${((100 * count) / total).toFixed(2)}%`;
}

[TUNING, FRESH, languages(values.words), ...SHORT_NAMES].forEach(report);
