import { Injectable } from '@nestjs/common';
import { Bus, forbidden, maySend } from '@passledger/bus';
import type { Actor } from '@passledger/domain';
import { anonymousContext, contextOfActor } from '@passledger/ledger';
import { FailureLimiter } from './failure-limiter';
import { accessOf, type AdmittedRequest, type RouteSpec } from './route-spec';

/** Gives a request its caller. One whom the bus would refuse is refused before any input is judged. */
@Injectable()
export class Admission {
  constructor(
    private readonly limiter: FailureLimiter,
    private readonly bus: Bus,
  ) {}

  /** `identify` is the door's way of knowing a caller, and throws if it knows none. */
  async admit(
    request: AdmittedRequest,
    spec: RouteSpec,
    identify: () => Promise<Actor>,
  ): Promise<void> {
    const { sends } = spec;
    request.bus = this.bus;
    const access = accessOf(spec);
    if (!sends || access === 'anyone') {
      if (sends) this.limiter.watch(request);
      request.context = { ...anonymousContext(), address: request.ip };
      return;
    }
    const actor = await identify();
    if (access === 'portal' ? !request.session : !maySend(actor, sends)) throw forbidden(sends);
    request.context = { ...contextOfActor(actor), address: request.ip };
  }
}
