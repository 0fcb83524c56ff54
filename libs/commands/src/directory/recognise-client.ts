import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { inRanges, PassledgerQuery, SentBy } from '@passledger/bus';
import { identityOf, type Actor, type Source } from '@passledger/domain';
import type { Context } from '@passledger/ledger';
import { ApiKeys } from '../clients/api-keys';
import { carriesPasswords, ClientRanges } from './client-ranges';

export interface KnownClient {
  /** The system that carries people's passwords here, if any. Their failures count against it. */
  readonly source?: Source;
  /** Only a key gives a client's roles. */
  readonly actor?: Actor;
}

/** Finds the client behind an LDAP connection, by the key that it bound with or else by its address. */
@SentBy('anyone')
export class RecogniseClient extends PassledgerQuery<{ key?: string }, KnownClient | undefined> {}

@QueryHandler(RecogniseClient)
export class RecogniseClientHandler implements IQueryHandler<RecogniseClient> {
  constructor(
    private readonly keys: ApiKeys,
    private readonly ranges: ClientRanges,
  ) {}

  async execute({ context, input: { key } }: RecogniseClient): Promise<KnownClient | undefined> {
    const actor = key === undefined ? undefined : await holderOf(this.keys, key, context);
    if (key !== undefined && !actor) return undefined;
    if (actor && carriesPasswords(actor)) return { source: identityOf(actor), actor };
    const client = await this.ranges.clientAt(context.address ?? '');
    return client ? { source: identityOf(client), actor } : actor && { actor };
  }
}

/** Clause 2b: a key is good only from its client's addresses. */
export async function holderOf(
  keys: ApiKeys,
  key: string,
  { address = '' }: Context,
): Promise<Actor | undefined> {
  const { actor, addressRanges } = (await keys.find(key)) ?? {};
  return !addressRanges || inRanges(address, addressRanges) ? actor : undefined;
}
