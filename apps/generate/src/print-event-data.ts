import { join } from 'node:path';
import ts from 'typescript';
import { block, grouped, literal } from './print-types';

/** The paths are relative to the root of the repository. */
export const EVENT_DATA_FILE = 'libs/client/src/event-data.ts';
const EVENTS_FILE = 'libs/domain/src/events.ts';

const PREAMBLE = `// Generated from the domain's events by \`npm run openapi:types\`. Do not edit.

import type { Policy } from './types';

/** The \`data\` of each type of event. */`;

/**
 * The data of every event, spelt out by the compiler so that the client needs nothing of the
 * domain. The OpenAPI document cannot be the source, because it leaves an event's data open.
 */
export function printEventData(root: string): string {
  const path = join(root, EVENTS_FILE);
  const program = ts.createProgram([path], { strict: true, lib: ['lib.es2024.d.ts'], types: [] });
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(path);
  const module = source && checker.getSymbolAtLocation(source);
  const exported = module && checker.tryGetMemberInModuleExports('DomainEvent', module);
  const events = exported && checker.getDeclaredTypeOfSymbol(exported);
  if (!events?.isUnion()) throw new Error(`${EVENTS_FILE} exports no union named DomainEvent.`);

  const lines = events.types.map((event) => {
    const [type = '', data = ''] = ['type', 'data'].map((name) => {
      const field = event.getProperty(name);
      return field && spelt(checker.getTypeOfSymbol(field), checker);
    });
    return `${type.replaceAll("'", '')}: ${data};`;
  });
  return `${PREAMBLE}\nexport interface EventData ${block(lines.sort())}\n`;
}

function spelt(type: ts.Type, checker: ts.TypeChecker): string {
  // A policy that an earlier release stored lacks the fields that were added since.
  if ((type.aliasSymbol ?? type.getSymbol())?.name === 'Policy') return 'Partial<Policy>';
  if (type.isStringLiteral()) return literal(type.value);
  if (type.isUnion()) {
    // Only an optional field is undefined, and its question mark says so.
    const members = type.types.filter(({ flags }) => !(flags & ts.TypeFlags.Undefined));
    const names = members.map((member) => spelt(member, checker));
    const isBoolean = names.includes('true') && names.includes('false');
    const merged = names.map((name) =>
      isBoolean && /^(true|false)$/.test(name) ? 'boolean' : name,
    );
    return [...new Set(merged)].sort().join(' | ');
  }
  if (!(type.flags & ts.TypeFlags.Object) && !type.isIntersection()) {
    return checker.typeToString(type);
  }
  const item = type.getNumberIndexType();
  if (item) return `${grouped(spelt(item, checker))}[]`;

  const fields = type.getProperties().map((field) => {
    const mark = field.flags & ts.SymbolFlags.Optional ? '?' : '';
    return `${field.name}${mark}: ${spelt(checker.getTypeOfSymbol(field), checker)};`;
  });
  if (fields.length > 0) return block(fields);
  const value = type.getStringIndexType();
  const isEmpty = !value || value.flags & ts.TypeFlags.Never;
  return `Record<string, ${isEmpty ? 'unknown' : spelt(value, checker)}>`;
}
