import { CLAUSES, type Clause } from './clauses';
import { UnknownPolicyError, type Past } from './past';
import { addRemark } from './remarks';
import type { ClauseReport, ClauseStatus, StatementReport } from './report';
import { refOf, type EventRef, type Seen } from './seen';
import type { Finding, Statement } from './statement';
import { STATEMENTS } from './statements';
import { eventsReadable } from './statements/log';

type Judge = NonNullable<Statement['onAny']>;

/** Holds events against every statement, and counts what comes of it. */
export class Tally {
  private readonly reports = new Map<Statement, StatementReport>();
  private readonly onAny: (readonly [Statement, Judge])[] = [];
  private readonly onType = new Map<string, (readonly [Statement, Judge])[]>();

  constructor(private readonly limit: number) {
    for (const statement of STATEMENTS) {
      if (statement.onAny) this.onAny.push([statement, statement.onAny]);
    }
    for (const statement of STATEMENTS) {
      for (const [type, judge] of Object.entries(statement.on ?? {})) {
        this.onType.set(type, [
          ...(this.onType.get(type) ?? this.onAny),
          [statement, judge as Judge],
        ]);
      }
    }
  }

  judge(event: Seen, past: Past): void {
    for (const [statement, judge] of this.onType.get(event.type) ?? this.onAny) {
      try {
        const finding = judge(event, past);
        if (finding) this.count(statement, finding, event);
      } catch (error) {
        this.unreadable(event, error);
      }
    }
  }

  /** An event's data can be anything. Failing to read it is a finding, never a pass or a crash. */
  unreadable(event: Seen, error: unknown): void {
    if (error instanceof UnknownPolicyError) return;
    if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
    const { breaches } = this.reportOf(eventsReadable);
    if (breaches.listed.at(-1)?.event.line === event.line) return;
    const detail = `Its data is not that of a ${event.type} event.`;
    addRemark(breaches, { event: refOf(event), detail }, this.limit);
  }

  close(past: Past, end: number): ClauseReport[] {
    for (const statement of STATEMENTS) {
      for (const finding of statement.atEnd?.(past, end) ?? [])
        this.count(statement, finding, finding.event);
    }
    return CLAUSES.map(
      ([clause, { title, unseen, mostlyUnseen }]: readonly [ClauseReport['clause'], Clause]) => {
        const statements = STATEMENTS.filter((each) => each.clause === clause).map((each) =>
          this.reportOf(each),
        );
        const sum = (of: (each: StatementReport) => number): number =>
          statements.reduce((total, each) => total + of(each), 0);
        const [checked, breaches] = [
          sum((each) => each.checked),
          sum((each) => each.breaches.count),
        ];
        const status = statusOf(statements.length > 0 && !mostlyUnseen, checked, breaches);
        const notes = sum((each) => each.notes.count);
        return {
          clause,
          title,
          status,
          checked,
          breaches,
          notes,
          notCheckable: unseen ?? null,
          statements,
        };
      },
    );
  }

  private count(statement: Statement, finding: Finding, judged: EventRef): void {
    const report = this.reportOf(statement);
    report.checked += 1;
    if (finding.outcome === 'kept') return;
    const remark = { event: refOf(finding.event ?? judged), detail: finding.detail };
    addRemark(finding.outcome === 'breach' ? report.breaches : report.notes, remark, this.limit);
  }

  private reportOf(statement: Statement): StatementReport {
    let report = this.reports.get(statement);
    if (!report) {
      const { id, says } = statement;
      report = {
        id,
        says,
        checked: 0,
        breaches: { count: 0, listed: [] },
        notes: { count: 0, listed: [] },
      };
      this.reports.set(statement, report);
    }
    return report;
  }
}

function statusOf(checkable: boolean, checked: number, breaches: number): ClauseStatus {
  if (breaches > 0) return 'breached';
  if (!checkable) return 'not-checkable';
  return checked > 0 ? 'kept' : 'no-events';
}
