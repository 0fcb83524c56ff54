import type { ComplianceReport } from '../check/report';

/** Each breach or note of a report as `[statement, line]`. */
export function findingsOf({ clauses }: ComplianceReport, kind: 'breaches' | 'notes') {
  return clauses
    .flatMap(({ statements }) => statements)
    .flatMap((statement) => statement[kind].listed.map(({ event }) => [statement.id, event.line]));
}

/** The same in words, for a test that expects none and should say what it found. */
export function remarksOf({ clauses }: ComplianceReport, kind: 'breaches' | 'notes') {
  return clauses
    .flatMap(({ statements }) => statements)
    .flatMap(({ id, [kind]: { listed } }) =>
      listed.map(({ event, detail }) => `${id}, ${event.stream}, ${event.type}: ${detail}`),
    );
}
