import { Caller } from '@passledger/http';
import { GetAccount, GetAdministrators } from '@passledger/queries';

/**
 * Warns if no administrator could sign in without these accounts. One who has an end date is
 * leaving too, and so does not count.
 */
export async function lastAdministratorAmong(
  caller: Caller,
  leaving: readonly string[],
): Promise<string[]> {
  if (!caller.may(GetAdministrators)) return [];
  const { people, keys } = await caller.send(GetAdministrators, {});
  const able = people.filter(({ canSignIn }) => canSignIn).map(({ accountName }) => accountName);
  const going = able.filter((name) => leaving.includes(name));
  if (going.length === 0) return [];
  for (const accountName of able.filter((name) => !going.includes(name))) {
    if ((await caller.send(GetAccount, { accountName })).endsAt === null) return [];
  }
  const rest =
    keys.length > 0
      ? `Only an API key could then make another: ${keys.map(({ name }) => name).join(', ')}.`
      : 'No API key holds admin either, so no one could make another.';
  return [`Without ${going.join(' and ')}, no lasting administrator can sign in. ${rest}`];
}

export async function lastAdministratorKey(caller: Caller, id: string): Promise<string[]> {
  const { people, keys } = await caller.send(GetAdministrators, {});
  if (keys.length !== 1 || keys[0]?.id !== id) return [];
  const able = people.filter(({ canSignIn }) => canSignIn).map(({ accountName }) => accountName);
  return [
    `This is the last key that holds admin. Afterwards only ${able.join(', ')} can administer the service, and no one can reset their own account.`,
  ];
}
