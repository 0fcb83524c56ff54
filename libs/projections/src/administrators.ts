import {
  accounts,
  clients,
  livePassword,
  openPortal,
  outsideDates,
  type Account,
  type Instant,
} from '@passledger/domain';
import { DamagedStreamError, Ledger, ignoring } from '@passledger/ledger';
import { Projector } from './projector';

/** Everyone who holds `admin`, so that a door can warn before the last one goes. */
export interface Administrators {
  /** `canSignIn` is false while suspended, outside its dates, or without a password that opens the portal. */
  readonly people: { readonly accountName: string; readonly canSignIn: boolean }[];
  /** Those that have not been revoked. */
  readonly keys: { readonly id: string; readonly name: string }[];
}

export async function administrators({
  ledger,
  projector,
}: {
  ledger: Ledger;
  projector: Projector;
}): Promise<Administrators> {
  const { names, ids } = await projector.read((tables) => ({
    names: tables.column(`SELECT account FROM role_holders WHERE role = 'admin' ORDER BY 1`),
    ids: tables.column('SELECT client FROM keys_made WHERE is_admin ORDER BY 1'),
  }));
  const found: Administrators = { people: [], keys: [] };
  // A damaged stream lets no one in, and must not hide the others.
  for (const id of names) {
    const loaded = await ledger.load(accounts, id).catch(ignoring(DamagedStreamError));
    found.people.push({
      accountName: id,
      canSignIn: !!loaded && canSignIn(loaded.state, loaded.now),
    });
  }
  for (const id of ids) {
    const loaded = await ledger.load(clients, id).catch(ignoring(DamagedStreamError));
    if (loaded?.state.status === 'active') found.keys.push({ id, name: loaded.state.name });
  }
  return found;
}

/** An expired chosen password still opens the portal, where its owner sets a new one (clause 29). */
function canSignIn(account: Account, now: Instant): boolean {
  const password = livePassword(account);
  // Before the start date the portal opens, but without any role.
  if (account.status !== 'open' || !password || outsideDates(account, now)) return false;
  return !openPortal(account, { passwordId: password.id, factorProven: true }, now).refusal;
}
