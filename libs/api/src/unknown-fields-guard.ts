import type { CanActivate, ExecutionContext } from '@nestjs/common';
import { ROUTE_ARGS_METADATA } from '@nestjs/common/constants';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum';
import { invalid, requestOf, specOf } from '@passledger/http';

const PARTS = [
  ['body', RouteParamtypes.BODY],
  ['query', RouteParamtypes.QUERY],
] as const;

/**
 * Validation sees only the parts of a request that a handler asks for. Fields in any other part
 * are refused here: a command must not run as if `?dryRun=true` had not been said.
 */
export class UnknownFieldsGuard implements CanActivate {
  canActivate(execution: ExecutionContext): boolean {
    if (!specOf(execution).sends) return true;

    const request = requestOf(execution);
    const parameters = Reflect.getMetadata(
      ROUTE_ARGS_METADATA,
      execution.getClass(),
      execution.getHandler().name,
    ) as object | undefined;
    for (const [part, type] of PARTS) {
      const isRead = Object.keys(parameters ?? {}).some((key) => key.startsWith(`${type}:`));
      // The validator overlooks names such as `constructor`, so they are always refused here.
      const field = Object.keys(request[part] ?? {})
        .find((each) => !isRead || each in Object.prototype)
        ?.slice(0, 80);
      if (field !== undefined)
        throw invalid(`${field} is not a known field of the ${part}.`, field);
    }
    return true;
  }
}
