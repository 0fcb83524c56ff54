import {
  accounts,
  checkpoints,
  installations,
  noteIdsOf,
  parseStream,
  record,
  type Checkpoint,
  type Instant,
  type Recorded,
} from '@passledger/domain';
import { Refused, UnreadableEntryError, type Context, type Ledger } from '@passledger/ledger';
import type { AnnexEntry, AnnexPeriod, AnnexRow } from '../annex/format';
import { AnnexWriter } from '../annex/writer';
import { isSignedBy, parsePublicKey } from '../signatures';
import type { LogSigner } from './log-signer';

export interface AnnexRequest {
  /** The signature of the export's checkpoint. By default, that of the caller's latest export. */
  readonly checkpoint?: string;
  readonly from?: Instant;
  /** Exclusive. */
  readonly to?: Instant;
}

/** What an annex needs of the access record. */
export interface RowSource {
  readonly reach: { from(): Promise<Instant> };
  rowsIn(period: AnnexPeriod, erased: ReadonlySet<string>): AsyncIterable<readonly AnnexRow[]>;
}

/** Makes the signed annex of an export: the notes that its events name, and the access record. */
export class AnnexMaker {
  constructor(
    private readonly ledger: Ledger,
    private readonly logSigner: LogSigner,
    private readonly access: RowSource,
  ) {}

  /**
   * Resolves to the annex's text, a page at a time. The making is recorded first, so that a caller
   * who breaks off the download has still left a trace.
   */
  async begin(context: Context, request: AnnexRequest): Promise<AsyncIterable<string>> {
    const { from = null, to = null } = request;
    if (from !== null && to !== null && from >= to) {
      throw new Refused({
        code: 'invalid-request',
        detail: 'The period must end after it begins.',
      });
    }
    // Damage that is found only later can do no more than break off the download, unsigned.
    if (this.logSigner.knownDamage) {
      const detail = 'A damaged log gets no annex. Verify an export to find the damage.';
      throw new Refused({ code: 'not-found', detail });
    }
    const checkpoint = await this.checkpointFor(context, request);
    const data = { count: checkpoint.count, digest: checkpoint.digest, from, to };
    await this.ledger.run(installations, undefined, context, {
      decide: () => record({ type: 'AnnexMade' as const, data }),
    });
    return this.write(checkpoint, { from, to });
  }

  private async checkpointFor({ actor }: Context, request: AnnexRequest): Promise<Checkpoint> {
    let found: Checkpoint | undefined;
    for await (const { event } of this.ledger.replay(checkpoints)) {
      const { kind, name, id } = event.actor;
      const isWanted =
        request.checkpoint === undefined
          ? kind === actor.kind && name === actor.name && id === actor.id
          : kind !== 'service' && event.data.signature === request.checkpoint;
      if (isWanted) found = event.data;
    }
    // An annex must be signed by the same key as its export, and a replaced key signs nothing.
    if (found && isSignedBy(found, parsePublicKey(this.ledger.keyring.publicKey))) return found;
    const why = found ? "The log's keys were rotated after that export" : 'There is no such export';
    throw new Refused({ code: 'not-found', detail: `${why}. Make an export, and then its annex.` });
  }

  private async *write(checkpoint: Checkpoint, period: AnnexPeriod): AsyncIterable<string> {
    const { publicKey, signingKey } = this.ledger.keyring;
    const madeAt = this.ledger.clock.now();
    const writer = new AnnexWriter({ checkpoint, publicKey, madeAt, ...period });
    yield writer.header;

    const erased = new Set<string>();
    let count = 0;
    // The log is read to its end, because an erasure after the export has removed rows too.
    for await (const events of this.logSigner.soundEvents(checkpoint)) {
      let text = '';
      for (const event of events) {
        const entries = ++count <= checkpoint.count ? await this.notesOf(event, period) : [];
        if (event.type === 'AccountErased') {
          const erasure = { accountName: parseStream(event.stream).id, erasedAt: event.occurredAt };
          erased.add(erasure.accountName);
          if (erasure.erasedAt >= (period.from ?? '')) entries.push({ erasure });
        }
        for (const entry of entries) text += writer.entry(entry);
      }
      if (text) yield text;
    }
    for await (const rows of this.access.rowsIn(period, erased)) {
      yield rows.map((access) => writer.entry({ access })).join('');
    }
    // This is asked last, since rows can expire while a long annex is being written.
    yield writer.closing(await this.access.reach.from(), signingKey);
  }

  private async notesOf(event: Recorded, { from, to }: AnnexPeriod): Promise<AnnexEntry[]> {
    if (event.occurredAt < (from ?? '') || (to !== null && event.occurredAt >= to)) return [];
    return Promise.all(noteIdsOf(event).map((id) => this.note(id, event.stream)));
  }

  private async note(id: string, stream: string): Promise<AnnexEntry> {
    const { category, id: name } = parseStream(stream);
    // An erasure counts at once, although the vault may keep the note until its next sweep.
    if (category === accounts.category) {
      const { state } = await this.ledger.load(accounts, name);
      if (state.status === 'erased') return { absentNote: { id, stream, cause: 'erased' } };
    }
    const note = await this.ledger.secrets.find('note', stream, id).catch((error: unknown) => {
      if (!(error instanceof UnreadableEntryError)) throw error;
      return undefined;
    });
    return note
      ? { note: { id, stream, text: note.text } }
      : { absentNote: { id, stream, cause: 'lost' } };
  }
}
