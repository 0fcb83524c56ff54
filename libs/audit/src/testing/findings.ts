import type { ComplianceReport } from '../check/report';

/** Each breach or note of a report as `[statement, line]`. */
export function findingsOf({ clauses }: ComplianceReport, kind: 'breaches' | 'notes') {
  return clauses
    .flatMap(({ statements }) => statements)
    .flatMap((statement) => statement[kind].listed.map(({ event }) => [statement.id, event.line]));
}
