import {
  Injectable,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { shareOf } from '@passledger/commands';
import { canonicalJson } from '@passledger/crypto';
import { identityOf } from '@passledger/domain';
import { invalid, requestOf, specOf } from '@passledger/http';
import { defer, lastValueFrom, type Observable } from 'rxjs';
import type { ApiSpec } from './api-spec';
import { IdempotencyService } from './idempotency-service';

/** A repeat of a request with the same `Idempotency-Key` gets the first outcome. */
@Injectable()
export class IdempotencyInterceptor implements NestInterceptor {
  constructor(private readonly idempotency: IdempotencyService) {}

  intercept(execution: ExecutionContext, next: CallHandler): Observable<unknown> {
    const request = requestOf(execution);
    const key = request.headers['idempotency-key'];
    const spec = specOf<ApiSpec>(execution);
    if (key === undefined) return next.handle();
    if (typeof key !== 'string' || !/^[ -~]{1,255}$/.test(key)) {
      throw invalid('Idempotency-Key must be 1 to 255 ASCII characters.');
    }
    const { context, method, url, body = {} } = request;
    const owner = spec.spendsLink
      ? `link:${JSON.stringify((body as { token?: unknown }).token)}`
      : identityOf(context.actor);
    return defer(() =>
      this.idempotency.once({
        owner,
        key,
        actor: context.actor,
        request: canonicalJson([method, url, body]),
        share: shareOf(context),
        run: (beforeAppend) => {
          request.context = { ...context, beforeAppend };
          return lastValueFrom(next.handle());
        },
        // A caller without a key must not be able to fill the vault with refusals.
        worthKeeping: (outcome) =>
          'problem' in outcome
            ? !spec.spendsLink
            : (spec.keepsReply?.(outcome.reply as never) ?? true),
      }),
    );
  }
}
