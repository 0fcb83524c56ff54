import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import axe from 'axe-core';
import { paletteOf } from './palette';

// The judge is the one that the browser tests use, not our own arithmetic.
const { Color, getContrast } = (axe as any).commons.color;
const [OWN_LIGHT, OWN_DARK] = readFileSync(join(__dirname, '../assets/pages.css'), 'utf8').split(
  '@media (prefers-color-scheme: dark)',
);
const variables = (...sheets: string[]) =>
  Object.fromEntries(
    sheets.flatMap((sheet) =>
      [...sheet.matchAll(/--([\w-]+): (#\w+);/g)].map(([, name, value]) => [
        name,
        new Color().parseString(value),
      ]),
    ),
  );

const PAIRS = [
  ['on-banner', 'banner'],
  ['on-banner-muted', 'banner'],
  ['banner-focus', 'banner'],
  ['on-accent', 'accent'],
  ...['page', 'surface', 'info-tint', 'warning-tint', 'bad-tint'].map((on) => ['accent', on]),
];

it('keeps text readable in both schemes, whatever the colour', () => {
  const levels = ['00', '33', '75', '99', 'cc', 'ff'];
  const colours = levels.flatMap((r) => levels.flatMap((g) => levels.map((b) => `#${r}${g}${b}`)));
  const faint = colours.flatMap((colour) => {
    const [light, dark] = paletteOf(colour).split('@media');
    return [variables(OWN_LIGHT, light), variables(OWN_LIGHT, OWN_DARK, light, dark)].flatMap(
      (scheme) =>
        PAIRS.filter(([ink, ground]) => !(getContrast(scheme[ground], scheme[ink]) >= 4.5)).map(
          (pair) => `${colour}: ${pair.join(' on ')}`,
        ),
    );
  });
  expect(faint).toEqual([]);
});

it('leaves a colour that reads well as it is', () => {
  expect(paletteOf('#7A1F3D')).toMatch(/--banner: #7a1f3d;[^@]*--accent: #7a1f3d;/);
});
