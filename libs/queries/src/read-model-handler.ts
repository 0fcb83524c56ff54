import { Injectable } from '@nestjs/common';
import type { Query, QueryResult } from '@nestjs/cqrs';
import { Ledger } from '@passledger/ledger';
import { Projector } from '@passledger/projections';

/** The base of a handler that answers from the read models and the log, and needs nothing else. */
@Injectable()
export abstract class ReadModelHandler<Asked extends Query<unknown>> {
  constructor(
    readonly ledger: Ledger,
    readonly projector: Projector,
  ) {}

  abstract execute(query: Asked): Promise<QueryResult<Asked>>;
}
