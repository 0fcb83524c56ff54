import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule, type OpenAPIObject } from '@nestjs/swagger';

/** Serves `/openapi.json`, and a page to browse it at `/docs`. */
export function serveOpenApi(app: INestApplication): void {
  const about = new DocumentBuilder()
    .setTitle('Passledger')
    .setDescription('Errors are RFC 9457 problem documents with a stable `code`.')
    .setVersion('1')
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'API key or portal token' })
    .build();
  const create = (): OpenAPIObject =>
    SwaggerModule.createDocument(app, about, { operationIdFactory: (_, method) => method });
  SwaggerModule.setup('docs', app, create, {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'Passledger API',
    swaggerOptions: { validatorUrl: null },
  });
}
