import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Inject, Injectable } from '@nestjs/common';
import { sha256 } from '@passledger/crypto';
import { HTTP_SETTINGS, type HttpSettings } from '@passledger/http';
import { readLogo } from './brand/logo';
import { paletteOf } from './brand/palette';

const TYPES = {
  'pages.css': 'text/css',
  'console.css': 'text/css',
  'pages.js': 'text/javascript',
  'passkeys.js': 'text/javascript',
  'icon.svg': 'image/svg+xml',
};

/** `brand.css` and `logo` exist only if the settings give a colour and a logo. */
export type AssetName = keyof typeof TYPES | 'brand.css' | 'logo';

interface Asset {
  readonly type: string;
  readonly content: string | Buffer;
}

/** The files that pages load: our own, and the organisation's. */
@Injectable()
export class Assets {
  private readonly files = new Map<string, Asset & { version: string }>();

  constructor(@Inject(HTTP_SETTINGS) { colour, logoFile }: HttpSettings) {
    for (const [name, type] of Object.entries(TYPES))
      this.addText(name, type, readFileSync(join(__dirname, 'assets', name), 'utf8'));
    if (colour) this.addText('brand.css', 'text/css', paletteOf(colour));
    if (logoFile) this.add('logo', readLogo(logoFile));
  }

  find(name: string): Asset | undefined {
    return this.files.get(name);
  }

  /** The address changes with the content, so a browser may keep the file for good. */
  pathOf(name: AssetName): string | undefined {
    const asset = this.files.get(name);
    return asset && `/assets/${name}?v=${asset.version}`;
  }

  private addText(name: string, type: string, content: string): void {
    this.add(name, { type: `${type}; charset=utf-8`, content });
  }

  private add(name: string, asset: Asset): void {
    const version = sha256(asset.content.toString('base64')).slice(0, 12);
    this.files.set(name, { ...asset, version });
  }
}
