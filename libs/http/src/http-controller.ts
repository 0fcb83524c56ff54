import { Inject } from '@nestjs/common';
import { Bus } from '@passledger/bus';

/** A controller of the API or of the pages. The bus is all that it knows of the core. */
export abstract class HttpController {
  @Inject(Bus) protected readonly bus!: Bus;
}
