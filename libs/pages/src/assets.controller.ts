import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Controller, Get, NotFoundException, Param, Res, SetMetadata } from '@nestjs/common';
import { sha256 } from '@passledger/crypto';
import { ROUTE_SPEC } from '@passledger/http';
import type { FastifyReply } from 'fastify';

const TYPES = {
  'pages.css': 'text/css',
  'console.css': 'text/css',
  'pages.js': 'text/javascript',
  'icon.svg': 'image/svg+xml',
};

const ASSETS = new Map(
  Object.entries(TYPES).map(([file, type]) => {
    const content = readFileSync(join(__dirname, 'assets', file), 'utf8');
    return [file, { type, content, version: sha256(content).slice(0, 12) }];
  }),
);

/** The address changes with the content, so a browser may keep the file for good. */
export function assetPath(file: keyof typeof TYPES): string {
  return `/assets/${file}?v=${ASSETS.get(file)?.version ?? ''}`;
}

@Controller('assets')
export class AssetsController {
  @Get(':file')
  @SetMetadata(ROUTE_SPEC, { sends: null })
  getAsset(@Param('file') file: string, @Res({ passthrough: true }) reply: FastifyReply): string {
    const asset = ASSETS.get(file);
    if (!asset) throw new NotFoundException();
    reply.type(`${asset.type}; charset=utf-8`);
    reply.header('cache-control', 'public, max-age=31536000, immutable');
    return asset.content;
  }
}
