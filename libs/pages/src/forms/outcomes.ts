import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { after, DAY, type Role } from '@passledger/domain';
import { IdempotencyStore, type IdempotencyRecord, type RecordKey } from '@passledger/http';
import { Ledger } from '@passledger/ledger';
import type { Submission } from './tickets';

/** A form's answer page, sealed. `first` differs by a secret, and is dropped once it is shown. */
export interface KeptPage {
  readonly page: string;
  readonly first?: string;
}

/** `no-effect` is for a form that was refused, or only downloaded a file. It may be sent again. */
export type FormOutcome = { readonly redirect: string } | KeptPage | 'no-effect';

/** `unknown`: the form is still being handled, or its request failed before it left an outcome. */
export type Known = Exclude<FormOutcome, 'no-effect'> | 'unknown';

/** Stores an outcome. False if another request has changed the record meanwhile. */
export type Settle = (outcome: FormOutcome) => Promise<boolean>;

type Sent = Pick<Submission, 'accountName' | 'id'>;

const WAITS = 30;
const WAIT_MS = 100;

export function outcomePath({ accountName, id }: Sent): string {
  return `/outcome/${encodeURIComponent(accountName)}/${id}`;
}

/** What each form did, among the idempotency records that all instances share. */
@Injectable()
export class FormOutcomes {
  private readonly records: IdempotencyStore;

  constructor(private readonly ledger: Ledger) {
    this.records = new IdempotencyStore(ledger);
  }

  /**
   * Gives the right to act to one request. The record is written before the act, because a form may
   * append to many streams. So a crash can leave an act undone, but cannot let it happen twice.
   */
  async claim(sent: Sent, roles: readonly Role[] | undefined): Promise<Settle | Known> {
    const key = this.keyOf(sent, roles);
    for (;;) {
      const seen = await this.settled(key);
      const known = knownFrom(seen);
      if (known) return known;
      const now = this.ledger.clock.now();
      const claimed = { fingerprint: '', writtenAt: now, discardAt: after(now, DAY) };
      if (await this.records.replace(key, seen, claimed)) return this.settling(key, claimed);
    }
  }

  /** Undefined if the form has had no effect. */
  async find(
    sent: Sent,
    roles?: readonly Role[],
  ): Promise<{ known: Known; settle: Settle } | undefined> {
    const key = this.keyOf(sent, roles);
    const record = await this.settled(key);
    const known = knownFrom(record);
    return record && known && { known, settle: this.settling(key, record) };
  }

  private settling(key: RecordKey, record: IdempotencyRecord): Settle {
    return (reply) => this.records.replace(key, record, { ...record, outcome: { reply } });
  }

  /** Waits a few seconds for a request that is still running, as after a double click. */
  private async settled(key: RecordKey): Promise<IdempotencyRecord | undefined> {
    for (let waits = 0; ; waits++) {
      const record = await this.records.find(key);
      if (!record || record.outcome || waits === WAITS) return record;
      await sleep(WAIT_MS);
    }
  }

  private keyOf({ accountName: name, id }: Sent, roles: readonly Role[] = []): RecordKey {
    const actor = { kind: 'person', name, roles } as const;
    return this.records.keyOf({ owner: `forms:${name}`, key: id, actor });
  }
}

function knownFrom(record: IdempotencyRecord | undefined): Known | undefined {
  if (!record) return undefined;
  if (!record.outcome) return 'unknown';
  const { reply } = record.outcome as { reply: FormOutcome };
  return reply === 'no-effect' ? undefined : reply;
}
