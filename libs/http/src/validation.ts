import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { plainToInstance } from 'class-transformer';
import { validateSync, type ValidationError } from 'class-validator';
import { invalid } from './problem';

function faultsOf(
  errors: readonly ValidationError[],
  path = '',
): { field: string; reason: string }[] {
  return errors.flatMap(({ property, constraints = {}, children = [] }) => {
    const field = path + property.slice(0, 80);
    const reason = constraints.whitelistValidation
      ? 'is not a known field'
      : (constraints.rule ?? Object.values(constraints)[0]);
    return reason === undefined ? faultsOf(children, `${field}.`) : [{ field, reason }];
  });
}

/** Builds a request class from parsed input, or throws a problem that names each bad field. */
export function validated<T extends object>(type: new () => T, input: object): T {
  const value = plainToInstance(type, input);
  const errors = validateSync(value, {
    whitelist: true,
    forbidNonWhitelisted: true,
    forbidUnknownValues: false,
  });
  const faults = faultsOf(errors).slice(0, 10);
  if (faults.length === 0) return value;
  throw invalid(
    faults.map(({ field, reason }) => `${field} ${reason}.`).join(' '),
    faults[0]?.field,
  );
}

export class Validation implements PipeTransform {
  transform(value: object | undefined, { type, metatype, data }: ArgumentMetadata): unknown {
    const isWhole = data === undefined && type !== 'custom';
    return isWhole && metatype && metatype !== Object
      ? validated<object>(metatype, value ?? {})
      : value;
  }
}
