import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EVENT_VERSIONS } from '@passledger/domain';

it('has every type of event in the catalogue', () => {
  const catalogue = readFileSync(join(__dirname, '../../../../docs/events.md'), 'utf8');
  expect(Object.keys(EVENT_VERSIONS).filter((type) => !catalogue.includes(`\`${type}\``))).toEqual(
    [],
  );
});
