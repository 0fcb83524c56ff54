import { QueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { administrators, type Administrators } from '@passledger/projections';
import { ReadModelHandler } from '../read-model-handler';

@SentBy('auditor', 'security')
export class GetAdministrators extends PassledgerQuery<object, Administrators> {}

@QueryHandler(GetAdministrators)
export class GetAdministratorsHandler extends ReadModelHandler<GetAdministrators> {
  execute(): Promise<Administrators> {
    return administrators(this);
  }
}
