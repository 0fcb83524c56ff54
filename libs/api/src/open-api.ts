import { STATUS_CODES } from 'node:http';
import type { INestApplication } from '@nestjs/common';
import {
  DocumentBuilder,
  SwaggerModule,
  type OpenAPIObject,
  type OperationObject,
  type ReferenceObject,
  type SchemaObject,
} from '@nestjs/swagger';
import { ApiModule } from './api.module';
import { ANSWERS } from './responses';
import { PROBLEM } from './responses/service';

type Schema = SchemaObject | ReferenceObject;

const NAMED = '#/components/schemas/';

/** Serves `/openapi.json`, and a page to browse it at `/docs`. */
export function serveOpenApi(app: INestApplication): void {
  SwaggerModule.setup('docs', app, () => documentOf(app), {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'Passledger API',
    swaggerOptions: { validatorUrl: null },
  });
}

/** Nest finds the routes and the requests by their decorators. The answers are added here. */
function documentOf(app: INestApplication): OpenAPIObject {
  const about = new DocumentBuilder()
    .setTitle('Passledger')
    .setDescription('Errors are RFC 9457 problem documents with a stable `code`.')
    .setVersion('1')
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'API key or portal token' })
    .build();
  const document = SwaggerModule.createDocument(app, about, {
    include: [ApiModule],
    operationIdFactory: (_, method) => method,
  });

  const schemas = document.components?.schemas ?? {};
  // At this point the schemas are all requests. Only those refuse unknown fields.
  for (const request of Object.values(schemas))
    Object.assign(request, { additionalProperties: false });

  const failure = {
    description: 'A refusal or a failure. Its `code` says which.',
    content: { 'application/problem+json': { schema: hoisted(PROBLEM.schema, schemas) } },
  };
  const operations = Object.values(document.paths).flatMap(
    (path) => Object.values(path) as OperationObject[],
  );
  for (const { operationId = '', requestBody, responses } of operations) {
    if (requestBody && 'content' in requestBody) {
      requestBody.required = hasRequiredField(
        requestBody.content['application/json']?.schema,
        schemas,
      );
    }
    const answer = ANSWERS[operationId];
    const [status = '200'] = Object.keys(responses);
    responses[status] = {
      ...responses[status],
      description: STATUS_CODES[status] ?? '',
      ...(answer && {
        content: {
          [answer.mediaType ?? 'application/json']: { schema: hoisted(answer.schema, schemas) },
        },
      }),
    };
    responses.default = failure;
  }
  return document;
}

function hasRequiredField(schema: Schema | undefined, named: Record<string, Schema>): boolean {
  if (!schema) return false;
  if ('$ref' in schema) return hasRequiredField(named[schema.$ref.replace(NAMED, '')], named);
  return Boolean(schema.required?.length);
}

/** Moves each schema that has a title into `named`, and leaves a reference to it. */
function hoisted(schema: Schema, named: Record<string, Schema>): Schema {
  if ('$ref' in schema) return schema;
  const { title, items, properties, oneOf } = schema;
  const fields = Object.entries(properties ?? {}).map(
    ([name, field]) => [name, hoisted(field, named)] as const,
  );
  const flat = {
    ...schema,
    items: items && hoisted(items, named),
    oneOf: oneOf?.map((variant) => hoisted(variant, named)),
    properties: properties && Object.fromEntries(fields),
  };
  if (!title) return flat;
  named[title] = flat;
  return { $ref: NAMED + title };
}
