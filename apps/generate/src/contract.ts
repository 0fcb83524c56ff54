import type {
  OpenAPIObject,
  OperationObject,
  ParameterObject,
  ReferenceObject,
  RequestBodyObject,
  ResponseObject,
  SchemaObject,
} from '@nestjs/swagger';
import { RENAMED } from './published-names';

export type Schema = SchemaObject | ReferenceObject;

/** What an OpenAPI document promises a client, with a name for every request and answer. */
export class Contract {
  readonly schemas = new Map<string, Schema>();
  /** The type of each method, by `operationId`. */
  readonly methods = new Map<string, string>();

  constructor({ components, paths }: OpenAPIObject) {
    for (const [name, schema] of Object.entries(components?.schemas ?? {})) this.add(name, schema);
    for (const [path, item] of Object.entries(paths)) {
      for (const operation of Object.values(item) as OperationObject[]) {
        const id = operation.operationId ?? '';
        const stem = id.charAt(0).toUpperCase() + id.slice(1);
        const inPath = Array.from(
          path.matchAll(/\{(\w+)\}/g),
          ([, name = '']) => `${name}: string`,
        );
        const taken = [...inPath, ...this.body(stem, operation), ...this.query(stem, operation)];
        this.methods.set(id, `(${taken.join(', ')}) => ${this.answer(stem, operation)}`);
      }
    }
  }

  private body(stem: string, { requestBody }: OperationObject): string[] {
    const schema = (requestBody as RequestBodyObject | undefined)?.content['application/json']
      ?.schema;
    const name = schema && this.nameFor(`${stem}Body`, schema);
    return name && !isEmpty(this.schemas.get(name)) ? [`body: ${name}`] : [];
  }

  private query(stem: string, { parameters = [] }: OperationObject): string[] {
    const fields = (parameters as ParameterObject[]).filter((each) => each.in === 'query');
    if (fields.length === 0) return [];
    const name = this.add(`${stem}Query`, {
      type: 'object',
      additionalProperties: false,
      required: fields.filter((each) => each.required).map((each) => each.name),
      properties: Object.fromEntries(
        fields.map(({ name, description, schema }) => [name, { description, ...schema }]),
      ),
    });
    return [`query: ${name}`];
  }

  private answer(stem: string, { responses }: OperationObject): string {
    const success = Object.entries(responses).find(([status]) => status.startsWith('2'))?.[1];
    const { content } = success as ResponseObject;
    if (!content) return 'Promise<void>';
    const schema = content['application/json']?.schema;
    // Whether a file comes as text, bytes or events is the client's choice.
    if (!schema) return 'unknown';
    const item = itemOfPage(schema);
    return item
      ? `Promise<Page<${this.nameFor(`${stem}Item`, item)}>>`
      : `Promise<${this.nameFor(`${stem}Answer`, schema)}>`;
  }

  private nameFor(fallback: string, schema: Schema): string {
    return '$ref' in schema ? nameOf(schema) : this.add(fallback, schema);
  }

  private add(given: string, schema: Schema): string {
    const name = RENAMED[given] ?? given;
    if (this.schemas.has(name)) throw new Error(`Two types would be named ${name}.`);
    this.schemas.set(name, schema);
    return name;
  }
}

export function nameOf({ $ref }: ReferenceObject): string {
  const name = $ref.slice($ref.lastIndexOf('/') + 1);
  return RENAMED[name] ?? name;
}

export function isEmpty(schema: Schema | undefined): boolean {
  const { properties = {}, additionalProperties } = schema as SchemaObject;
  return additionalProperties === false && Object.keys(properties).length === 0;
}

function itemOfPage(schema: Schema): Schema | undefined {
  const { properties = {} } = schema as SchemaObject;
  const isPage = Object.keys(properties).sort().join() === 'items,next';
  return isPage ? (properties.items as SchemaObject).items : undefined;
}
