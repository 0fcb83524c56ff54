import { Controller, Get, NotFoundException, Param, Res, SetMetadata } from '@nestjs/common';
import { ROUTE_SPEC } from '@passledger/http';
import type { FastifyReply } from 'fastify';
import { Assets } from './asset-files';

@Controller('assets')
export class AssetsController {
  constructor(private readonly assets: Assets) {}

  /** A route of its own, so that `securityHeaders` can put it in a sandbox. */
  @Get('logo')
  @SetMetadata(ROUTE_SPEC, { sends: null })
  getLogo(@Res({ passthrough: true }) reply: FastifyReply): string | Buffer {
    return this.send('logo', reply);
  }

  @Get(':file')
  @SetMetadata(ROUTE_SPEC, { sends: null })
  getAsset(
    @Param('file') file: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): string | Buffer {
    // A percent-encoded `logo` arrives here, where the logo would be served without its sandbox.
    if (file === 'logo') throw new NotFoundException();
    return this.send(file, reply);
  }

  private send(name: string, reply: FastifyReply): string | Buffer {
    const asset = this.assets.find(name);
    if (!asset) throw new NotFoundException();
    reply.type(asset.type).header('cache-control', 'public, max-age=31536000, immutable');
    return asset.content;
  }
}
