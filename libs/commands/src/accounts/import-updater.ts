import { Injectable } from '@nestjs/common';
import {
  accounts,
  awaitsLink,
  differencesOf,
  isFromRegistration,
  isPrivileged,
  isShut,
  record,
  updateFromImport,
  wouldShut,
  type Account,
  type AccountEvent,
  type ComparedField,
  type Listing,
  type OpenAccount,
  type Recorded,
} from '@passledger/domain';
import { Ledger, retryIfStale, type Context, type Loaded } from '@passledger/ledger';
import { StoreUnavailableError } from '@passledger/storage';
import { adopted, preparePassword, suspensionNote, type ForeignPassword } from './prepare-password';
import { detailsOf, prepareUpdate, type Details } from './prepare-update';

export interface UpdateOptions {
  readonly dryRun: boolean;
  readonly update: boolean;
  readonly updatePrivileged: boolean;
}

export interface Comparison {
  /** The fields in which the account differed from the row. */
  readonly differences?: readonly ComparedField[];
  /** The fields that were updated, or that a dry run would update. */
  readonly updated?: readonly ComparedField[];
  /** Explains why the other fields were not updated. */
  readonly detail?: string;
  /** The update suspends or ends an account that was open. */
  readonly shuts?: boolean;
  /** The row suspends or ends the account, and it is still open. */
  readonly leftOpen?: boolean;
}

type Compared = Comparison & { readonly awaitsLink?: boolean };
type Row = Listing & ForeignPassword;

const MAX_ATTEMPTS = 25;

/** Compares an account that exists with a file's row, and brings it in line if asked to. */
@Injectable()
export class ImportUpdater {
  constructor(private readonly ledger: Ledger) {}

  async compare(
    context: Context,
    loaded: Loaded<Account>,
    row: Row,
    options: UpdateOptions,
  ): Promise<Compared> {
    let attempts = 0;
    while (attempts < MAX_ATTEMPTS) {
      const compared = await retryIfStale(async () => {
        if (loaded.state.status !== 'open') return {};
        const { state, ...rest } =
          attempts++ === 0 ? loaded : await this.ledger.load(accounts, loaded.state.accountName);
        return state.status === 'open'
          ? this.attempt(context, { ...rest, state }, row, options)
          : {};
      });
      if (compared) return compared;
    }
    throw new StoreUnavailableError(`Stream ${loaded.stream} is too busy.`);
  }

  /** Suspends an account that the file lists as deleted or disabled. It never creates one. */
  async close(context: Context, accountName: string, options: UpdateOptions): Promise<Comparison> {
    const loaded = await this.ledger.load(accounts, accountName);
    if (loaded.state.status !== 'open' || isShut(loaded.state, loaded.now)) return {};
    const compared = await this.compare(context, loaded, { suspended: true }, options);
    const { differences, updated, detail, shuts, leftOpen } = compared;
    return { differences, updated, detail, shuts, leftOpen };
  }

  /** Changes nothing and resolves to undefined if the account has changed since it was loaded. */
  private async attempt(
    context: Context,
    loaded: Loaded<OpenAccount>,
    row: Row,
    { dryRun, update, updatePrivileged: privileged }: UpdateOptions,
  ): Promise<Compared | undefined> {
    const { state: account, stream, now } = loaded;
    const { secrets } = this.ledger;
    const { password } = account;
    const details = await detailsOf(this.ledger, loaded);
    const passwordHash = row.passwordHash && adopted('passwordHash', row.passwordHash);
    const isAsImported = passwordHash && password.kind === 'chosen' && password.unjudged;
    const held = {
      ...details.person,
      ...details.contact,
      passwordHash: isAsImported
        ? (await secrets.read('hash', stream, password.hashId)).hash
        : undefined,
      suspendedByImport: row.suspended === false && (await this.suspendedByImport(account)),
    };
    const found = differencesOf(account, held, { ...row, passwordHash }, { privileged });
    const differences = found.map(({ field }) => field);
    const updated = update ? found.flatMap(({ field, kept }) => (kept ? [] : [field])) : [];
    const applied: Row = Object.fromEntries(updated.map((field) => [field, row[field]]));

    const after =
      updated.length === 0
        ? account
        : await this.apply(context, { ...loaded, ...details }, applied, row, dryRun);
    if (!after) return undefined;
    const remaining = differences.filter((field) => !updated.includes(field));
    const mayTouch = privileged || !isPrivileged(account);
    const reasons = [...new Set(found.flatMap(({ kept }) => kept ?? []))];
    return {
      awaitsLink: mayTouch && after.status === 'open' && awaitsLink(after, remaining, now),
      ...(differences.length > 0 && { differences }),
      ...(updated.length > 0 && { updated }),
      ...(reasons.length > 0 && { detail: reasons.join(' ') }),
      ...(wouldShut(account, row, now) &&
        (wouldShut(account, applied, now) ? { shuts: true } : { leftOpen: true })),
    };
  }

  private async apply(
    context: Context,
    read: Loaded<OpenAccount> & Details,
    { suspended, passwordHash, ...changes }: Listing,
    foreign: ForeignPassword,
    dryRun: boolean,
  ): Promise<Account | undefined> {
    const prepared = prepareUpdate(context.actor, read, changes);
    const note = suspensionNote();
    const { password, pendingSecrets } = preparePassword(passwordHash ? foreign : {});
    const update = {
      ...prepared.update,
      password,
      ...(suspended !== undefined && {
        suspension: suspended ? { noteId: note.id } : ('lift' as const),
      }),
    };
    const policy = await this.ledger.policies.inForce();

    return this.ledger.run(accounts, read.state.accountName, context, {
      from: read,
      pendingSecrets: [...prepared.pendingSecrets, note, ...pendingSecrets],
      decide: (account, now) => {
        // Any event since the comparison may have changed which fields must be kept.
        if (account !== read.state) return record();
        const decision = updateFromImport(read.state, update, policy, now);
        return dryRun ? { ...decision, events: [] } : decision;
      },
      reply: ({ state }, events) => (events.length > 0 || state === read.state ? state : undefined),
    });
  }

  private async suspendedByImport(account: OpenAccount): Promise<boolean> {
    if (account.suspendedByImport || !account.suspended) return account.suspendedByImport;
    let registration: Recorded<AccountEvent> | undefined;
    let byImport = false;
    for await (const { event } of this.ledger.replay(accounts, account.accountName)) {
      registration ??= event;
      if (event.type === 'AccessSuspended' && event.data.systems === null) {
        byImport = isFromRegistration(event, registration);
      }
    }
    return byImport;
  }
}
