import type { CommandBus } from '@nestjs/cqrs';
import { VerifyGroupPassword, VerifyPassword } from '@passledger/commands';
import type { Verdict } from '@passledger/domain';
import type { FastifyInstance } from 'fastify';
import { Counter, Histogram, type Registry } from 'prom-client';
import { problemOf } from '../http/problem';

export function measureRequests(registry: Registry, server: FastifyInstance): void {
  const durations = new Histogram({
    name: 'passledger_http_request_duration_seconds',
    help: 'Time from a request to its answer.',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.001, 0.005, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5],
    registers: [registry],
  });
  server.addHook('onResponse', ({ method, routeOptions: { url } }, reply, done) => {
    const where = url ? { method, route: url } : { method: 'other', route: 'unknown' };
    durations.observe({ ...where, status: reply.statusCode }, reply.elapsedTime / 1000);
    done();
  });
}

/** The bus has no hook that sees an outcome, so its one entry point is wrapped. */
export function measureCommands(registry: Registry, bus: CommandBus): void {
  const commands = new Counter({
    name: 'passledger_commands_total',
    help: 'Commands by outcome: ok, the result of a verification, or the code of a problem.',
    labelNames: ['command', 'outcome'],
    registers: [registry],
  });
  const execute = bus.execute.bind(bus);
  bus.execute = async (command: object): Promise<unknown> => {
    const count = (outcome: string): void =>
      commands.inc({ command: command.constructor.name, outcome });
    try {
      const reply = await execute<object, unknown>(command);
      const isVerdict = command instanceof VerifyPassword || command instanceof VerifyGroupPassword;
      count(isVerdict ? (reply as Verdict).result : 'ok');
      return reply;
    } catch (error) {
      count(problemOf(error).details.code);
      throw error;
    }
  };
}
