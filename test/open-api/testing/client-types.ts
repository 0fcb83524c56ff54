import { join } from 'node:path';
import ts from 'typescript';
import type { Fields } from './document';

const SOURCE = join(__dirname, '../../../libs/client/src/client.ts');

/** What the compiler says that each method takes and gives, in the form of `fieldsOf`. */
export function typesOfClient(): Record<string, Fields> {
  const program = ts.createProgram([SOURCE], { strict: true, lib: ['lib.es2024.d.ts'], types: [] });
  const checker = program.getTypeChecker();
  const has = (flags: ts.TypeFlags) => (type: ts.Type) => Boolean(type.flags & flags);

  function fieldsIn(types: ts.Type[], place: string, mayBeAbsent = false): Fields {
    const all = types.flatMap((type) => (type.isUnion() ? type.types : [type]));
    const kinds = all.filter((type) => !has(ts.TypeFlags.Null | ts.TypeFlags.Undefined)(type));
    const isArray = checker.isArrayType(kinds[0]);
    const isObject = has(ts.TypeFlags.Object | ts.TypeFlags.Intersection)(kinds[0]);
    const primitive = checker.typeToString(checker.getBaseTypeOfLiteralType(kinds[0]));
    const fields: Fields = {
      [place]: {
        type: isArray ? 'array' : isObject ? 'object' : primitive,
        optional: mayBeAbsent || all.some(has(ts.TypeFlags.Undefined)),
        nullable: all.some(has(ts.TypeFlags.Null)),
        values: kinds.flatMap((type) => (type.isStringLiteral() ? [type.value] : [])).sort(),
      },
    };
    if (isArray) return { ...fields, ...fieldsIn([kinds[0].getNumberIndexType()!], `${place}[]`) };
    // The members of a union count as one object, as the document has them.
    for (const { name } of isObject ? kinds.flatMap((type) => type.getProperties()) : []) {
      const present = kinds.flatMap((type) => type.getProperty(name) ?? []);
      const typesOfField = present.map((symbol) => checker.getTypeOfSymbol(symbol));
      Object.assign(
        fields,
        fieldsIn(typesOfField, `${place}.${name}`, present.length < kinds.length),
      );
    }
    return fields;
  }

  function fieldsOfMethod(method: ts.MethodDeclaration): Fields {
    const fields: Fields = {};
    for (const parameter of method.parameters) {
      const name = parameter.name.getText();
      if (name === 'options') continue;
      const place = ['body', 'query'].includes(name) ? name : `path.${name}`;
      Object.assign(fields, fieldsIn([checker.getTypeAtLocation(parameter)], place));
    }
    const answer = checker.getAwaitedType(checker.getTypeFromTypeNode(method.type!))!;
    const isJson = !/^(void|string|AsyncIterable)/.test(checker.typeToString(answer));
    return { ...fields, ...(isJson && fieldsIn([answer], 'answer')) };
  }

  const { members } = program.getSourceFile(SOURCE)!.statements.find(ts.isClassDeclaration)!;
  return Object.fromEntries(
    members
      .filter(ts.isMethodDeclaration)
      .map((method) => [method.name.getText(), fieldsOfMethod(method)]),
  );
}
