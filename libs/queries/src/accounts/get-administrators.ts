import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { Ledger } from '@passledger/ledger';
import { administrators, Projector, type Administrators } from '@passledger/projections';

@SentBy('auditor', 'security')
export class GetAdministrators extends PassledgerQuery<object, Administrators> {}

@QueryHandler(GetAdministrators)
export class GetAdministratorsHandler implements IQueryHandler<GetAdministrators> {
  constructor(
    readonly ledger: Ledger,
    readonly projector: Projector,
  ) {}

  execute(): Promise<Administrators> {
    return administrators(this);
  }
}
