import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { servedDocument } from './testing/document';
import { breaches, promisesOf } from './testing/promises';

const FILE = join(__dirname, 'baseline.json');
const baseline = () => JSON.parse(readFileSync(FILE, 'utf8'));

let document: any;
beforeAll(async () => {
  document = await servedDocument();
  const present = promisesOf(document);
  if (process.env.ADD_TO_BASELINE && breaches(baseline(), present).length === 0) {
    writeFileSync(FILE, `${JSON.stringify(present, null, 2)}\n`);
  }
});

it('keeps every route, parameter, field and value that it has promised', () => {
  expect(breaches(baseline(), promisesOf(document))).toEqual([]);
});

it('has all that is new in the baseline (to add it: npm run openapi:baseline)', () => {
  expect(promisesOf(document)).toEqual(baseline());
});

describe('the check', () => {
  const after = (change: (paths: any, schemas: any) => unknown) => {
    const changed = structuredClone(document);
    change(changed.paths, changed.components.schemas);
    return breaches(promisesOf(document), promisesOf(changed));
  };
  const text = { type: 'string' };

  it.each<[string, Parameters<typeof after>[0]]>([
    ['POST /v1/claims is gone', (paths) => delete paths['/v1/claims']],
    [
      'GET /v1/accounts/{name}: query.asOf is gone',
      (paths) => paths['/v1/accounts/{name}'].get.parameters.pop(),
    ],
    [
      'GET /v1/accounts: route lost "viewer"',
      (paths) => paths['/v1/accounts'].get['x-access'].splice(2, 1),
    ],
    [
      'POST /v1/verifications: body.system is gone',
      (_, { VerificationBody }) => delete VerificationBody.properties.system,
    ],
    [
      'POST /v1/verifications: body.system lost "optional"',
      (_, { VerificationBody }) => VerificationBody.required.push('system'),
    ],
    [
      'POST /v1/verifications: answer.result lost "=ok"',
      (_, { Verdict }) => (Verdict.properties.result.enum = ['invalid']),
    ],
    [
      'POST /v1/verifications: answer.result lost "always"',
      (_, { Verdict }) => (Verdict.required = []),
    ],
    [
      'GET /v1/audit/resets: answer.items[].kind is gone',
      (_, { Reset }) => delete Reset.properties.kind,
    ],
    [
      'GET /v1/policy: answer.version lost "integer"',
      (_, { PolicyVersion }) => (PolicyVersion.properties.version = text),
    ],
    [
      'any failure: problem.code lost "=invalid-request"',
      (_, { Problem }) => Problem.properties.code.enum.shift(),
    ],
    [
      'POST /v1/claims: body.pin is new and required',
      (_, { TokenBody }) =>
        Object.assign(TokenBody, {
          properties: { ...TokenBody.properties, pin: text },
          required: ['token', 'pin'],
        }),
    ],
    [
      'GET /v1/policy: query.tenant is new and required',
      (paths) =>
        paths['/v1/policy'].get.parameters.push({
          in: 'query',
          name: 'tenant',
          required: true,
          schema: text,
        }),
    ],
  ])('finds: %s', (breach, change) => {
    expect(after(change)).toContain(breach);
  });

  it('lets routes, values, answer fields and optional request fields be added', () => {
    const found = after((paths, { TokenBody, Verdict }) => {
      paths['/v1/more'] = paths['/v1/claims'];
      TokenBody.properties.device = { type: 'object', properties: { id: text }, required: ['id'] };
      Verdict.properties.result.enum.push('other');
      Verdict.properties.note = text;
      Verdict.required.push('note');
    });
    expect(found).toEqual([]);
  });
});
