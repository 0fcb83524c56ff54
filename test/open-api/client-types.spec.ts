import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassledgerClient } from '@passledger/client';
import { EVENT_DATA_FILE, printEventData } from '../../apps/generate/src/print-event-data';
import { printTypes, TYPES_FILE } from '../../apps/generate/src/print-types';
import { operationsOf, servedDocument } from './testing/document';

const FILE = join(__dirname, '../..', TYPES_FILE);

let document: any;
beforeAll(async () => {
  document = await servedDocument();
  if (process.env.WRITE_CLIENT_TYPES) writeFileSync(FILE, printTypes(document));
});

it('has the types of the document (to write them: run this with WRITE_CLIENT_TYPES=1)', () => {
  expect(readFileSync(FILE, 'utf8').replaceAll('\r\n', '\n')).toBe(printTypes(document));
});

it("has the data of the domain's events (written in the same way)", () => {
  const root = join(__dirname, '../..');
  const [file, printed] = [join(root, EVENT_DATA_FILE), printEventData(root)];
  if (process.env.WRITE_CLIENT_TYPES) writeFileSync(file, printed);
  expect(readFileSync(file, 'utf8').replaceAll('\r\n', '\n')).toBe(printed);
});

it('gives the client one method for each operation, and no other', () => {
  const operations = operationsOf(document).map((each) => each.operationId);
  expect(Object.getOwnPropertyNames(PassledgerClient.prototype).sort()).toEqual(
    ['constructor', ...operations].sort(),
  );
});

describe('a new route', () => {
  const text = { type: 'string' };
  const json = (schema: object) => ({ content: { 'application/json': { schema } } });
  const object = (properties: object) => ({ type: 'object', properties });
  const printedWith = (answer: object, more = {}) => {
    const post = { operationId: 'findKeys', responses: { 200: json(answer) }, ...more };
    return printTypes({ ...document, paths: { ...document.paths, '/v1/keys/{id}': { post } } });
  };

  it('has its unnamed types named after its operation', () => {
    const printed = printedWith(object({ items: { items: object({ id: text }) }, next: text }), {
      requestBody: json(object({ label: text })),
      parameters: [{ in: 'query', name: 'kind', required: true, schema: text }],
    });
    expect(printed).toContain(
      'findKeys: (id: string, body: FindKeysBody, query: FindKeysQuery) => Promise<Page<FindKeysItem>>;',
    );
    expect(printed).toContain('export interface FindKeysQuery {\n  kind: string;\n}');
  });

  it.each([
    [{ items: { enum: ['a', 'b', null], nullable: true } }, "('a' | 'b' | null)[]"],
    [
      { items: { oneOf: [text, { type: 'integer' }] }, nullable: true },
      '(string | number)[] | null',
    ],
    [{ type: 'object', additionalProperties: text }, 'Record<string, string>'],
  ])('has %j printed as %s', (schema, type) => {
    expect(printedWith(schema)).toContain(`export type FindKeysAnswer = ${type};`);
  });

  it('is refused a schema with no known type', () => {
    expect(() => printedWith(object({ odd: {} }))).toThrow('FindKeysAnswer.odd');
  });

  it('is refused a name that is taken', () => {
    expect(() => printedWith(text, { operationId: 'registerAccount' })).toThrow('Two types');
  });
});
