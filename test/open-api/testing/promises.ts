import { fieldsIn, fieldsOf, operationsOf, type Fields } from './document';

/** For each route and each place in it, the words that a caller may rely on. */
export type Promises = Record<string, Record<string, string>>;

const isRequest = (place: string) => /^(path|query|header|body)\b/.test(place);

function wordsOf(fields: Fields) {
  const words = Object.entries(fields).map(([place, { type, optional, nullable, values }]) => {
    const terms = isRequest(place)
      ? [
          optional && 'optional',
          nullable && 'nullable',
          type === 'string' && values.length === 0 && 'free',
        ]
      : [!optional && 'always', !nullable && 'non-null'];
    return [
      place,
      [type, ...terms, ...values.map((value) => `=${value}`)].filter(Boolean).join(' '),
    ];
  });
  return Object.fromEntries(words);
}

export function promisesOf(document: any): Promises {
  const operations = operationsOf(document);
  return Object.fromEntries([
    ...operations.map((operation) => {
      const { method, path, operationId, status, mediaType } = operation;
      const route = [operationId, status, mediaType, operation['x-access']]
        .flat()
        .filter(Boolean)
        .join(' ');
      return [`${method} ${path}`, { route, ...wordsOf(fieldsOf(operation)) }];
    }),
    ['any failure', wordsOf(fieldsIn(operations[0].problem, 'problem'))],
  ]);
}

/** What a caller that was written against `before` would trip over. */
export function breaches(before: Promises, now: Promises): string[] {
  return Object.entries(before).flatMap(([route, places]) => {
    if (!now[route]) return [`${route} is gone`];
    const lost = Object.entries(places).flatMap(([place, words]) => {
      const kept = now[route][place]?.split(' ');
      if (!kept) return [`${route}: ${place} is gone`];
      return words
        .split(' ')
        .filter((word) => !kept.includes(word))
        .map((word) => `${route}: ${place} lost "${word}"`);
    });
    const demanded = Object.entries(now[route]).filter(([place, words]) => {
      // A new optional object may require fields of its own.
      const parent = place.replace(/(\.[^.[]+|\[\])$/, '');
      const isReached = parent in places || !(parent in now[route]) || parent === place;
      return (
        isRequest(place) &&
        !(place in places) &&
        isReached &&
        !words.split(' ').includes('optional')
      );
    });
    return [...lost, ...demanded.map(([place]) => `${route}: ${place} is new and required`)];
  });
}
