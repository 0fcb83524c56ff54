import { refOf, type AuditEvent, type EventRef } from './audit-event';
import { CLAUSES, type Clause, type ClauseId } from './clauses';
import type { Departure } from './departures';
import { addRemark, type Remarks } from './remarks';
import type { ClauseReport, ClauseStatus, StatementReport } from './report';
import { UnknownPolicyError, type ReplayState } from './state';
import type { Caveat, Finding, Judge, Statement } from './statement';
import { STATEMENTS } from './statements';
import { eventsReadable } from './statements/log';

const UNKNOWN_TRANSPORT = 'Whether its older mail went to a server or only to a file is unknown.';

/** Checks events against every statement, and counts the findings. */
export class Tally {
  private readonly reports = new Map<Statement, StatementReport>();
  private readonly caveats = new Map<ClauseId, Record<Caveat, number>>();
  private readonly onAny = STATEMENTS.flatMap((each) =>
    each.onAny ? [[each, each.onAny] as const] : [],
  );
  private readonly onType = new Map<string, (readonly [Statement, Judge])[]>();

  constructor(private readonly limit: number) {
    for (const statement of STATEMENTS) {
      for (const [type, judge] of Object.entries(statement.on ?? {})) {
        const judges = this.onType.get(type) ?? this.onAny;
        this.onType.set(type, [...judges, [statement, judge as Judge]]);
      }
    }
  }

  judge(event: AuditEvent, state: ReplayState): void {
    for (const [statement, judge] of this.onType.get(event.type) ?? this.onAny) {
      try {
        const finding = judge(event, state);
        if (finding) this.count(statement, finding, event);
      } catch (error) {
        this.unreadable(event, error);
      }
    }
  }

  /** An event's data can be anything. Failing to read it is a finding, never a pass or a crash. */
  unreadable(
    event: EventRef,
    error: unknown,
    detail = `Its data is not that of a ${event.type} event.`,
  ): void {
    if (error instanceof UnknownPolicyError) return;
    if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
    const { breaches } = this.reportOf(eventsReadable);
    if (breaches.listed.at(-1)?.event.line === event.line) return;
    addRemark(breaches, { event: refOf(event), detail }, this.limit);
  }

  /** Counts what is still owed when the log ends. It yields at least once for every account. */
  *close(state: ReplayState, end: number): Iterable<undefined> {
    for (const statement of STATEMENTS) {
      try {
        for (const finding of statement.atEnd?.(state, end) ?? []) {
          if (finding) this.count(statement, finding, finding.event);
          yield;
        }
      } catch (error) {
        if (!state.previous) throw error;
        this.unreadable(state.previous, error, 'The data of an earlier event could not be read.');
      }
    }
  }

  clauses(departures: readonly Departure[], intact: boolean): ClauseReport[] {
    return CLAUSES.map(({ id: clause, title, unseen, mostlyUnseen }: Clause & { id: ClauseId }) => {
      const statements = STATEMENTS.filter((each) => each.clause === clause).map((each) =>
        this.reportOf(each),
      );
      const sum = (of: (each: StatementReport) => number): number =>
        statements.reduce((total, each) => total + of(each), 0);
      const checked = sum((each) => each.checked);
      const breaches = sum((each) => each.breaches.count);
      const notes = sum((each) => each.notes.count);
      const caveats = this.caveatsOf(clause);

      const statusOf = (): ClauseStatus => {
        if (breaches > 0) return 'breached';
        if (departures.some((each) => each.clause === clause)) return 'departed';
        if (statements.length === 0) return 'not-checkable';
        if (!intact) return 'unverified';
        if (checked === 0) return 'no-events';
        if (caveats.doubt > 0) return 'in-doubt';
        if (caveats.file > 0) return 'mail-in-files';
        return mostlyUnseen ? 'partly-checked' : 'kept';
      };
      const notCheckable =
        [unseen, caveats.unknownTransport > 0 && UNKNOWN_TRANSPORT].filter(Boolean).join(' ') ||
        null;
      const counts = { checked, breaches, notes, caveats };
      return { clause, title, status: statusOf(), ...counts, notCheckable, statements };
    });
  }

  private caveatsOf(clause: ClauseId): Record<Caveat, number> {
    const caveats = this.caveats.get(clause) ?? { doubt: 0, file: 0, unknownTransport: 0 };
    this.caveats.set(clause, caveats);
    return caveats;
  }

  private count(statement: Statement, finding: Finding, judged: EventRef): void {
    const report = this.reportOf(statement);
    report.checked += 1;
    if (finding.caveat) this.caveatsOf(statement.clause)[finding.caveat] += 1;
    if (finding.outcome === 'kept') return;
    const remark = { event: refOf(finding.event ?? judged), detail: finding.detail };
    addRemark(finding.outcome === 'breach' ? report.breaches : report.notes, remark, this.limit);
  }

  private reportOf(statement: Statement): StatementReport {
    const known = this.reports.get(statement);
    if (known) return known;
    const { id, says } = statement;
    const none = (): Remarks => ({ count: 0, listed: [] });
    const report = { id, says, checked: 0, breaches: none(), notes: none() };
    this.reports.set(statement, report);
    return report;
  }
}
