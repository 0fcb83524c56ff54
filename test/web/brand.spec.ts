import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readSettings } from '@passledger/server';
import { readLogo } from '../../libs/pages/src/brand/logo';
import { Visitor } from '../testing/browserless';
import { World } from '../testing/world';

const folder = mkdtempSync(join(tmpdir(), 'passledger-brand-'));
afterAll(() => rmSync(folder, { recursive: true }));

function fileOf(content: string) {
  const file = join(folder, 'logo');
  writeFileSync(file, content, 'latin1');
  return file;
}

it("gives pages the organisation's name, help contact, colour and logo", async () => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg"/>';
  const world = await World.start({
    PASSLEDGER_COLOUR: 'FFD200',
    PASSLEDGER_LOGO_FILE: fileOf(svg),
  });
  try {
    await world.amend({ organisationName: 'Quokka <College>', helpContact: '<b>Room 4</b>' });
    const visitor = new Visitor(world);
    const { text, html } = await visitor.get('/sign-in');
    expect(text).toMatch(/Quokka <College> Identity.*Help desk: <b>Room 4<\/b>/);
    const linked = (name: string) => visitor.get(new RegExp(`/assets/${name}[^"]*`).exec(html)![0]);
    expect((await linked('brand.css')).html).toContain('--banner: #ffd200');

    const logo = await linked('logo');
    expect([logo.html, logo.headers.get('content-type')]).toEqual([svg, 'image/svg+xml']);
    expect(logo.headers.get('content-security-policy')).toMatch(
      /^(?!.*script-src)default-src 'none'.*; sandbox;/,
    );
  } finally {
    await world.destroy();
  }
});

it.each([
  ['image/png', '\x89PNG\r\n'],
  ['image/jpeg', '\xff\xd8\xff\xe0'],
  ['image/webp', 'RIFF\n\0\0\0WEBP'],
  ['image/svg+xml', '\xef\xbb\xbf<?xml version="1.0"?>\n<!-- Crest -->\n<svg\nwidth="4"/>'],
])('knows a logo of type %s by its content', (type, content) => {
  expect(readLogo(fileOf(content)).type).toBe(type);
});

it('names the setting when the logo or the colour is unfit', () => {
  for (const content of ['<html><svg width="4"/>', '', '\x89PNG'.padEnd(600_000)])
    expect(() => readLogo(fileOf(content))).toThrow('PASSLEDGER_LOGO_FILE');
  for (const path of [folder, join(folder, 'missing')])
    expect(() => readLogo(path)).toThrow('PASSLEDGER_LOGO_FILE');
  expect(() => readSettings({ PASSLEDGER_COLOUR: 'red;}' })).toThrow('PASSLEDGER_COLOUR');
});
