import { World } from '../../testing/world';

export interface Field {
  type: string;
  optional: boolean;
  nullable: boolean;
  values: string[];
}

/** By place, such as `query.limit`, `body.proof.type` or `answer.items[].accountName`. */
export type Fields = Record<string, Field>;

export async function servedDocument() {
  const world = await World.start();
  return world.must('GET', '/openapi.json').finally(() => world.destroy());
}

/** Each operation, with its references resolved. */
export function operationsOf(document: any): any[] {
  const resolve = (_: string, value: any): any => {
    const name = (value?.allOf?.[0] ?? value)?.$ref?.split('/').at(-1);
    return name ? document.components.schemas[name] : value;
  };
  const paths = JSON.parse(JSON.stringify(document.paths, resolve));
  return Object.entries<any>(paths).flatMap(([path, methods]) =>
    Object.entries<any>(methods).map(([method, operation]) => {
      const status = Object.keys(operation.responses).find((each) => each.startsWith('2'))!;
      const [mediaType, content] =
        Object.entries<any>(operation.responses[status].content ?? {})[0] ?? [];
      return {
        ...operation,
        method: method.toUpperCase(),
        path,
        status: Number(status),
        mediaType,
        body: operation.requestBody?.content['application/json'].schema,
        answer: content?.schema,
        problem: operation.responses.default?.content['application/problem+json'].schema,
      };
    }),
  );
}

export function fieldsOf({ parameters, requestBody, body, answer }: any): Fields {
  return Object.assign(
    {},
    ...parameters.map((each: any) =>
      fieldsIn(each.schema, `${each.in}.${each.name}`, !each.required),
    ),
    body && fieldsIn(body, 'body', !requestBody.required),
    answer && fieldsIn(answer, 'answer'),
  );
}

export function fieldsIn(schema: any, place: string, optional = false): Fields {
  if (schema.discriminator) {
    const variants = schema.oneOf.map((each: any) =>
      fieldsIn(each, `${place}<${each.properties[schema.discriminator.propertyName].enum}>`),
    );
    return Object.assign({}, ...variants);
  }
  const { type, nullable = false, items, properties = {}, required = [] } = schema;
  const values = (schema.enum ?? []).filter((value: unknown) => value !== null).sort();
  return Object.assign(
    { [place]: { type, optional, nullable, values } },
    items && fieldsIn(items, `${place}[]`),
    ...Object.entries(properties).map(([name, field]) =>
      fieldsIn(field, `${place}.${name}`, !required.includes(name)),
    ),
  );
}
