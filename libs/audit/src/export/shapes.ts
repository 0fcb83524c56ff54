import { MAX_LINE_LENGTH } from './format';
import type { Line } from './lines';

// Strict reading of one line's JSON, for the export and its annex.

type Fields = Record<string, unknown>;
export type Shape = Record<string, (value: unknown) => boolean>;

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export const text = (value: unknown): boolean => typeof value === 'string';
export const whole = (value: unknown): boolean =>
  Number.isSafeInteger(value) && (value as number) >= 0;
export const shaped =
  (shape: Shape): Shape[string] =>
  (value: unknown): boolean =>
    isObject(value) && !misfit(value, shape);

/** Says how the fields differ from the shape. Extra ones are refused, as nothing signs them. */
export function misfit(fields: Fields, shape: Shape, file = 'export'): string | undefined {
  for (const name in shape) {
    if (!shape[name]?.(fields[name])) return `has no valid "${name}"`;
  }
  const extra = Object.keys(fields).find((name) => !Object.hasOwn(shape, name));
  return extra === undefined
    ? undefined
    : `has a field "${extra.slice(0, 40)}" that no ${file} has`;
}

function countNames(json: string): number {
  return (json.match(/"[^"\\]*(?:\\.[^"\\]*)*"\s*:?/g) ?? []).filter((s) => s.endsWith(':')).length;
}

/** The line's object, or what is wrong with it. */
export function objectOf({ text: json }: Line): Fields | string {
  if (json === null) return `is longer than the limit of ${MAX_LINE_LENGTH} characters`;
  try {
    const value: unknown = JSON.parse(json);
    if (!isObject(value)) return 'is not a JSON object';
    // Refuse a repeated field: the hash would cover the last value, but a person reads the first.
    const again = JSON.stringify(value);
    return again === json || countNames(again) === countNames(json) ? value : 'repeats a field';
  } catch {
    return 'is not a whole JSON object';
  }
}
