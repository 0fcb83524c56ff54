import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Projector } from '@passledger/projections';
import { Route } from '../route';

@ApiTags('Health')
@Controller('health')
export class HealthController {
  constructor(private readonly projector: Projector) {}

  @Route('GET', 'live', null, 200, 'The process answers')
  live(): { status: string } {
    return { status: 'live' };
  }

  @Route('GET', 'ready', null, 200, 'The store answers and the projections have caught up')
  async ready(): Promise<{ status: string }> {
    await this.projector.catchUp();
    return { status: 'ready' };
  }
}
