import { setImmediate } from 'node:timers/promises';
import { QueryHandler } from '@nestjs/cqrs';
import { AccessRecorded, PassledgerQuery, SentBy } from '@passledger/bus';
import { accounts, outsideDates, systems, type Instant, type Person } from '@passledger/domain';
import { DamagedStreamError, Ledger, retryIfStale, UnreadableEntryError } from '@passledger/ledger';
import { findPeople, type FoundPerson, type PeopleFilter } from '@passledger/projections';
import { ReadModelHandler } from '../read-model-handler';

/** All that a directory tells of someone. */
export interface DirectoryPerson
  extends
    Omit<Person, 'publicFacts'>,
    Pick<FoundPerson, 'accountName' | 'entryUuid' | 'createdAt' | 'modifiedAt'> {
  readonly email: string;
  /** Those to which access has been granted. */
  readonly systems: readonly string[];
  readonly passwordChosenAt: Instant | null;
  /** Suspended, or outside the account's dates. */
  readonly isBarred: boolean;
}

/** One way to find people. An empty look-up finds everyone. */
export type Lookup = Omit<PeopleFilter, 'after' | 'limit'>;

export interface PeopleSearch {
  readonly anyOf: readonly Lookup[];
  readonly after: string;
}

export interface PeopleFound {
  readonly items: DirectoryPerson[];
  /** The search that gives the next step. A step that found no one can still have a next. */
  readonly rest: PeopleSearch | null;
}

/** People as this system sees them. If it is registered, it sees those who have access to it. */
interface View {
  readonly system?: string;
}

interface KnownView extends View {
  /** The same system, if it is registered. */
  readonly only?: string;
}

const BATCH = 32;
/** A millisecond or two of reading, after which a bind gets its turn. */
const AT_ONCE = 8;
/** After this many batches with no match the step ends, so that the caller can give up. */
const FRUITLESS_BATCHES = 64;

/** One step of a search, by account name. */
@SentBy('directory')
@AccessRecorded('read')
export class SearchPeople extends PassledgerQuery<
  PeopleSearch & View & { matches: (person: DirectoryPerson) => boolean },
  PeopleFound
> {}

@QueryHandler(SearchPeople)
export class SearchPeopleHandler extends ReadModelHandler<SearchPeople> {
  async execute({ input }: SearchPeople): Promise<PeopleFound> {
    const view = await viewOf(this.ledger, input);
    let search: PeopleSearch = input;
    for (let batches = 1; ; batches++) {
      const { batch, rest } = await this.step(search, view.only);
      const items = (await this.read(batch, view)).filter(input.matches);
      if (items.length > 0 || !rest || batches === FRUITLESS_BATCHES) return { items, rest };
      search = rest;
      await setImmediate();
    }
  }

  private async read(batch: readonly FoundPerson[], view: KnownView): Promise<DirectoryPerson[]> {
    const people = [];
    for (let at = 0; at < batch.length; at += AT_ONCE) {
      if (at > 0) await setImmediate();
      const some = batch.slice(at, at + AT_ONCE);
      people.push(
        ...(await Promise.all(some.map((found) => readPerson(this.ledger, found, view)))),
      );
    }
    return people.filter((each) => each !== undefined);
  }

  /** A finished look-up is replaced by the names that it found, so later steps do not repeat it. */
  private async step(
    { anyOf, after }: PeopleSearch,
    system: string | undefined,
  ): Promise<{ batch: FoundPerson[]; rest: PeopleSearch | null }> {
    const tools = { projector: this.projector, keyring: this.ledger.keyring };
    const names = [...new Set(anyOf.flatMap(({ accountName }) => accountName ?? []))]
      .filter((name) => name > after)
      .sort();
    const lookups = [
      ...names.slice(0, BATCH).map((accountName) => ({ accountName })),
      ...anyOf.filter(({ accountName }) => accountName === undefined),
    ];

    const found = new Map<string, FoundPerson>();
    const unfinished: Lookup[] = [];
    for (const [index, lookup] of lookups.entries()) {
      if (index % BATCH === BATCH - 1) await setImmediate();
      const rows = await findPeople(tools, { system, ...lookup, after, limit: BATCH });
      for (const row of rows) found.set(row.accountName, row);
      if (rows.length === BATCH) unfinished.push(lookup);
    }

    const inOrder = [...new Set([...names, ...found.keys()])].sort();
    const taken = inOrder.slice(0, BATCH);
    const left = [...unfinished, ...inOrder.slice(BATCH).map((accountName) => ({ accountName }))];
    return {
      batch: taken.flatMap((name) => found.get(name) ?? []),
      rest: left.length > 0 ? { anyOf: left, after: taken.at(-1) ?? after } : null,
    };
  }
}

@SentBy('owner')
@AccessRecorded('read')
export class GetOwnEntry extends PassledgerQuery<
  View & { accountName: string },
  DirectoryPerson | undefined
> {}

@QueryHandler(GetOwnEntry)
export class GetOwnEntryHandler extends ReadModelHandler<GetOwnEntry> {
  async execute({ input }: GetOwnEntry): Promise<DirectoryPerson | undefined> {
    const { ledger, projector } = this;
    const filter = { accountName: input.accountName, limit: 1 };
    const [found] = await findPeople({ projector, keyring: ledger.keyring }, filter);
    return found && readPerson(ledger, found, await viewOf(ledger, input));
  }
}

async function viewOf(ledger: Ledger, { system }: View): Promise<KnownView> {
  if (system === undefined) return {};
  const { state } = await ledger.load(systems, system);
  return { system, only: state.status === 'registered' ? system : undefined };
}

/** From the account's own stream, because systems decide on access by what it says. */
async function readPerson(
  ledger: Ledger,
  { accountName, entryUuid, createdAt, modifiedAt }: FoundPerson,
  { system, only }: KnownView,
): Promise<DirectoryPerson | undefined> {
  const read = async (): Promise<DirectoryPerson | undefined> => {
    const { state: account, stream, now } = await ledger.load(accounts, accountName);
    if (account.status !== 'open') return undefined;
    const granted = account.systems.map(({ name }) => name);
    if (only !== undefined && !granted.includes(only)) return undefined;
    const [{ givenName, familyName, locale, posix }, { email }] = await Promise.all([
      ledger.secrets.read('person', stream, account.personId),
      ledger.secrets.read('contact', stream, account.contactId),
    ]);
    const { password, suspended, suspendedSystems } = account;
    return {
      systems: granted,
      ...{ accountName, entryUuid, createdAt, modifiedAt },
      ...{ givenName, familyName, locale, posix, email },
      passwordChosenAt: password.kind === 'chosen' ? password.setAt : null,
      isBarred:
        suspended ||
        suspendedSystems.some((name) => name === system) ||
        outsideDates(account, now) !== undefined,
    };
  };
  return retryIfStale(read).catch((err: unknown) => {
    if (!(err instanceof DamagedStreamError || err instanceof UnreadableEntryError)) throw err;
    // One damaged account must not hide everyone after it.
    ledger.logger.warn({ err, accountName }, 'A damaged account is left out of a search');
    return undefined;
  });
}
