import {
  Injectable,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { identityOf, type Verdict } from '@passledger/domain';
import { lastValueFrom, type Observable } from 'rxjs';
import { invalid } from './problem';
import { Replies } from './replies';
import { specOf, type AdmittedRequest } from './route';
import { defer } from 'rxjs';

/** A repeat of a request with the same `Idempotency-Key` gets the first outcome. */
@Injectable()
export class Idempotency implements NestInterceptor {
  constructor(private readonly replies: Replies) {}

  intercept(execution: ExecutionContext, next: CallHandler): Observable<unknown> {
    const request = execution.switchToHttp().getRequest<AdmittedRequest>();
    const key = request.headers['idempotency-key'];
    const spec = specOf(execution);
    if (key === undefined || spec?.ignoresIdempotencyKey) return next.handle();
    if (typeof key !== 'string' || !/^[ -~]{1,255}$/.test(key)) {
      throw invalid('Idempotency-Key must be 1 to 255 ASCII characters.');
    }
    const { caller, method, url, body = {} } = request;
    return defer(() =>
      this.replies.once({
        key: `${identityOf(caller.actor)} ${key}`,
        request: JSON.stringify([method, url, body]),
        run: (beforeAppend) => {
          request.caller = { ...caller, beforeAppend };
          return lastValueFrom(next.handle());
        },
        worthKeeping: (reply) =>
          !spec?.keepsOnlyFailures || (reply as Verdict).result === 'invalid',
      }),
    );
  }
}
