import { typesOfClient } from './testing/client-types';
import { fieldsOf, operationsOf, servedDocument, type Fields } from './testing/document';

/** Headers are options, and a whole body or query has no name of its own. */
function comparable(fields: Fields) {
  const named = Object.entries(fields).filter(([place]) =>
    /^(path|query|body|answer)\./.test(place),
  );
  return Object.fromEntries(
    named.map(([place, field]) => [
      place,
      { ...field, type: field.type.replace('integer', 'number') },
    ]),
  );
}

it('gives the client one method for each operation, with the very fields and types of the document', async () => {
  const documented = Object.fromEntries(
    operationsOf(await servedDocument()).map((each) => [
      each.operationId,
      comparable(fieldsOf(each)),
    ]),
  );
  // Where the answer lacks these, the client throws.
  documented.createClient['answer.key'].optional = false;
  documented.collectGroupPassword['answer.password'].optional = false;
  // An option, beside `after`.
  delete documented.followEvents['query.from'];

  const typed = Object.entries(typesOfClient()).map(([name, fields]) => [name, comparable(fields)]);
  expect(Object.fromEntries(typed)).toEqual(documented);
});
