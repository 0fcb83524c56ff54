import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { Ledger, unregisteredAmong } from '@passledger/ledger';

export interface SuspensionPreview {
  /** No system has these names, so a suspension blocks only verifications that send the same name. */
  readonly unregisteredSystems: string[];
}

/** Catches a mistyped system before anyone is suspended from it. */
@SentBy('security')
export class PreviewSuspension extends PassledgerQuery<
  { systems: readonly string[] },
  SuspensionPreview
> {}

@QueryHandler(PreviewSuspension)
export class PreviewSuspensionHandler implements IQueryHandler<PreviewSuspension> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ input }: PreviewSuspension): Promise<SuspensionPreview> {
    return { unregisteredSystems: await unregisteredAmong(this.ledger, input.systems) };
  }
}
