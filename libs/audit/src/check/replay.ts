import { parseStream } from '@passledger/domain';
import type { EventLine } from '../export/format';
import type { Verification } from '../export/verification';
import { ScratchDatabase } from '../scratch';
import type { OtherPolicy } from '../what-if/other-policy';
import { WhatIf } from '../what-if/what-if';
import type { AuditEvent } from './audit-event';
import { departuresOf, versionsOf } from './departures';
import { collectAllowed, collectExemptions, type Collector } from './leniency';
import type { ComplianceReport } from './report';
import { ReplayState } from './state';
import { Tally } from './tally';

/** Judges each event against the state before it, and then applies the event to that state. */
export class Replay {
  private readonly scratch = new ScratchDatabase();
  private readonly state = new ReplayState(this.scratch);
  private readonly tally: Tally;
  private readonly whatIf: WhatIf | undefined;
  private readonly allowed: Collector;
  private readonly exemptions: Collector;
  private accounts = 0;
  private first = Infinity;
  private last = -Infinity;

  constructor(limit: number, otherPolicy?: OtherPolicy) {
    this.tally = new Tally(limit);
    this.allowed = collectAllowed(limit);
    this.exemptions = collectExemptions(limit);
    this.whatIf = otherPolicy && new WhatIf(otherPolicy, limit);
  }

  add(read: EventLine, line: number): void {
    const { state, tally } = this;
    const at = Date.parse(read.occurredAt);
    const subject = parseStream(read.stream).id;
    const event: AuditEvent = Object.assign(read, { line, at, subject });
    if (event.type === 'AccountRegistered') this.accounts += 1;
    if (at < this.first) this.first = at;
    if (at > this.last) this.last = at;
    tally.judge(event, state);
    try {
      this.allowed.look(event, state);
      this.exemptions.look(event, state);
      this.whatIf?.compare(event, state);
    } catch (error) {
      tally.unreadable(event, error);
    }
    try {
      state.add(event);
    } catch (error) {
      tally.unreadable(event, error);
    }
  }

  /** Judges what is still owed when the log ends. It yields so that the caller can pause. */
  *report(verification: Verification): Generator<undefined, ComplianceReport> {
    const { state, tally } = this;
    const { checkpoint, intact, key } = verification;
    const end = checkpoint ? Date.parse(checkpoint.signedAt) : this.last;
    yield* tally.close(state, end);
    const departures = departuresOf(state.policies, end);
    const clauses = tally.clauses(departures, intact);
    const breaches = clauses.reduce((sum, clause) => sum + clause.breaches, 0);
    const compliant = intact && breaches === 0;
    const instant = (time: number): string | null =>
      Number.isFinite(time) ? new Date(time).toISOString() : null;
    return {
      compliant,
      strictlyCompliant: compliant && key?.source === 'given' && departures.length === 0,
      breaches,
      notes: clauses.reduce((sum, clause) => sum + clause.notes, 0),
      departures,
      allowedByDepartures: this.allowed.found(),
      exemptions: this.exemptions.found(),
      organisation: state.policies.at(-1)?.policy.organisationName ?? null,
      accounts: this.accounts,
      policyVersions: state.policies.length,
      policies: versionsOf(state.policies),
      from: instant(this.first),
      to: instant(end),
      verification,
      clauses,
      whatIf: this.whatIf?.report(state) ?? null,
    };
  }

  close(): void {
    this.scratch.close();
  }
}
