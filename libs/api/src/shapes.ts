import type { StreamableFile } from '@nestjs/common';
import type { SchemaObject } from '@nestjs/swagger';

/** What the OpenAPI document says of an answer, or of one of its fields. */
export interface Description {
  readonly schema: SchemaObject;
  readonly optional?: boolean;
  /** The default is JSON. */
  readonly mediaType?: string;
}

/** Describes exactly the type `T`, so a wider or narrower type does not compile. */
export interface Shape<T> extends Description {
  /** This is never set. It only makes the compiler compare `T` in both directions. */
  readonly exactly?: (value: T) => T;
}

/** A type as JSON shows it. An optional field is spelt out, so that a shape cannot omit it. */
type Json<T> = T extends readonly (infer Item)[]
  ? Json<Item>[]
  : T extends object
    ? { [Field in keyof T & string]: Json<T[Field]> }
    : T;

export type ShapeOf<T> = Shape<Json<T>>;

type AnswerOf<Handler> = Handler extends (...args: never[]) => infer Answer
  ? Awaited<Answer>
  : undefined;
type NotJson = StreamableFile | string;

/** A shape for each handler of a controller that answers with a body. */
export type Answers<Controller> = {
  [Name in keyof Controller as AnswerOf<Controller[Name]> extends undefined ? never : Name]: [
    AnswerOf<Controller[Name]>,
  ] extends [NotJson]
    ? Shape<never>
    : ShapeOf<AnswerOf<Controller[Name]>>;
};

export const text: Shape<string> = { schema: { type: 'string' } };
export const instant: Shape<string> = { schema: { type: 'string', format: 'date-time' } };
export const integer: Shape<number> = { schema: { type: 'integer' } };
export const decimal: Shape<number> = { schema: { type: 'number' } };
export const boolean: Shape<boolean> = { schema: { type: 'boolean' } };
export const anyObject: ShapeOf<object> = {
  schema: { type: 'object', additionalProperties: true },
};

/** Describes a secret, which the answer to a repeated command leaves out. */
export const shownOnce: Shape<string> = {
  schema: { type: 'string', description: 'Left out when an Idempotency-Key is repeated.' },
  optional: true,
};

export function choice<const Value extends string>(
  values: readonly Value[],
): Shape<NoInfer<Value>> {
  return { schema: { type: 'string', enum: [...values] } };
}

/** Documents the field as plain text, for values that are too many or too changeable to promise. */
export function openChoice<Value extends string>(): Shape<Value> {
  return { schema: text.schema };
}

export function nullable<T>({ schema }: Shape<T>): Shape<T | null> {
  // In OpenAPI 3.0, `nullable` does not add to an enum.
  const values = schema.enum && { enum: [...(schema.enum as unknown[]), null] };
  return { schema: { ...schema, ...values, nullable: true } };
}

export function optional<T>({ schema }: Shape<T>): Shape<T | undefined> {
  return { schema, optional: true };
}

export function list<T>({ schema }: Shape<T>): Shape<T[]> {
  return { schema: { type: 'array', items: schema } };
}

/** An object with a title becomes a named schema in the document. */
export function object<T>(
  fields: { [Field in keyof T]: Shape<T[Field]> },
  title?: string,
): Shape<NoInfer<T>> {
  const entries = Object.entries(fields as Record<string, Description>);
  const required = entries.filter(([, field]) => !field.optional).map(([name]) => name);
  const properties = Object.fromEntries(entries.map(([name, field]) => [name, field.schema]));
  return {
    schema: { type: 'object', title, properties, ...(required.length > 0 && { required }) },
  };
}

export function keyedBy<Key extends string, T>(
  keys: readonly Key[],
  value: Shape<T>,
): Shape<NoInfer<Record<Key, T>>> {
  return { schema: object(Object.fromEntries(keys.map((key) => [key, value]))).schema };
}

/** An object whose keys are not known beforehand. */
export function mapOf<T>({ schema }: Shape<T>): Shape<Record<string, T>> {
  return { schema: { type: 'object', additionalProperties: schema } };
}

export function page<T>(item: Shape<T>): Shape<{ items: T[]; next: string | null }> {
  return object({ items: list(item), next: nullable(text) });
}

export function file(mediaType: string): Shape<never> {
  return { schema: { type: 'string' }, mediaType };
}
