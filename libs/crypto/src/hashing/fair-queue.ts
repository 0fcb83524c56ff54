/** Says on whose behalf a job runs, so that the queue can share its time fairly. */
export interface Share {
  /** A client, a person or an address. */
  readonly source: string;
  readonly account?: string;
  /** Whether the source has shown an API key. */
  readonly keyed: boolean;
}

interface Lane<Job> {
  readonly account: string | undefined;
  readonly jobs: Job[];
}

interface Source<Job> {
  size: number;
  readonly lanes: Map<string | undefined, Lane<Job>>;
}

/**
 * Sources take turns, and so do the accounts of each source. A map's first entry is the next to be
 * served, and is then moved to the end.
 */
export class FairQueue<Job> {
  private readonly sources = new Map<string, Source<Job>>();
  private readonly accounts = new Map<string | undefined, number>();
  private total = 0;

  get size(): number {
    return this.total;
  }

  /** From all sources together. */
  sizeFor(account: string | undefined): number {
    return this.accounts.get(account) ?? 0;
  }

  add({ source: name, account }: Share, job: Job): void {
    const source: Source<Job> = this.sources.get(name) ?? { size: 0, lanes: new Map() };
    const lane = source.lanes.get(account) ?? { account, jobs: [] };
    this.sources.set(name, source);
    source.lanes.set(account, lane);
    lane.jobs.push(job);
    this.count(name, source, lane, 1);
  }

  next(): Job | undefined {
    const [name, source] = rotate(this.sources) ?? [];
    const [, lane] = (source && rotate(source.lanes)) ?? [];
    if (name === undefined || !source || !lane) return undefined;
    const job = lane.jobs.shift();
    this.count(name, source, lane, -1);
    return job;
  }

  /**
   * Makes room in a full queue by removing the newest job of the heaviest user, counted by source
   * and account together. It removes nothing if `newcomer` would then be as heavy.
   */
  displaceFor(newcomer: Share): Job | undefined {
    let most = (this.sources.get(newcomer.source)?.size ?? 0) + this.sizeFor(newcomer.account) + 2;
    let greediest: [string, Source<Job>, Lane<Job>] | undefined;
    for (const [name, source] of this.sources) {
      for (const lane of source.lanes.values()) {
        const held = source.size + this.sizeFor(lane.account);
        if (held > most) [most, greediest] = [held, [name, source, lane]];
      }
    }
    if (!greediest) return undefined;
    const job = greediest[2].jobs.pop();
    this.count(...greediest, -1);
    return job;
  }

  private count(name: string, source: Source<Job>, lane: Lane<Job>, change: 1 | -1): void {
    const { account } = lane;
    this.total += change;
    source.size += change;
    if (source.size === 0) this.sources.delete(name);
    if (lane.jobs.length === 0) source.lanes.delete(account);
    if (account === undefined) return;
    const size = this.sizeFor(account) + change;
    if (size === 0) this.accounts.delete(account);
    else this.accounts.set(account, size);
  }
}

function rotate<Key, Value>(map: Map<Key, Value>): [Key, Value] | undefined {
  const first = map.entries().next().value;
  if (first) {
    map.delete(first[0]);
    map.set(...first);
  }
  return first;
}
