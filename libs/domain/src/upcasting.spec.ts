import { EVENT_VERSIONS, upcast, UPCASTERS } from '.';

const suspended = (version, data) => ({ id: 'e1', type: 'AccessSuspended', version, data });

it('has one upcaster for each earlier version of each type', () => {
  const reached = Object.keys(EVENT_VERSIONS).map((type) => [
    type,
    1 + (UPCASTERS[type]?.length ?? 0),
  ]);
  expect(Object.fromEntries(reached)).toEqual(EVENT_VERSIONS);
});

it.each([
  { type: 'AccessSuspended', version: EVENT_VERSIONS.AccessSuspended + 1 },
  { type: 'AccountTeleported', version: 1 },
  { type: 'constructor', version: 1 },
])('refuses $type version $version', (newer) => {
  expect(() => upcast({ ...newer, data: {} })).toThrow('newer release');
});

describe('a type at its third version', () => {
  const original = { versions: { ...EVENT_VERSIONS }, steps: UPCASTERS.AccessSuspended };
  beforeAll(() => {
    Object.assign(EVENT_VERSIONS, { AccessSuspended: 3 });
    Object.assign(UPCASTERS, {
      AccessSuspended: [
        ({ note, system }) => ({ noteId: note, system }),
        ({ noteId, system }) => ({ noteId, systems: [system] }),
      ],
    });
  });
  afterAll(() => {
    Object.assign(EVENT_VERSIONS, original.versions);
    Object.assign(UPCASTERS, { AccessSuspended: original.steps });
  });

  it.each([
    [1, { note: 'n', system: 'hr' }],
    [2, { noteId: 'n', system: 'hr' }],
    [3, { noteId: 'n', systems: ['hr'] }],
  ])('is reached from version %i, and the stored event is left alone', (version, data) => {
    const stored = Object.freeze(suspended(version, Object.freeze(data)));
    expect(upcast(stored)).toEqual(suspended(3, { noteId: 'n', systems: ['hr'] }));
  });
});
