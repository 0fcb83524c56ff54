import { Catch, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import { Ledger } from '@passledger/ledger';
import type { FastifyReply } from 'fastify';
import { Problem, problemOf } from './problem';

export function sendProblem(reply: FastifyReply, problem: Problem): void {
  const { retryAfterSeconds } = problem.details;
  if (retryAfterSeconds !== undefined) reply.header('retry-after', retryAfterSeconds);
  if (problem.status === 401) reply.header('www-authenticate', 'Bearer');
  void reply.status(problem.status).type('application/problem+json').send(JSON.stringify(problem));
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(private readonly ledger: Ledger) {}

  catch(err: unknown, host: ArgumentsHost): void | Promise<void> {
    const problem = problemOf(err);
    if (problem.status >= 500 && problem.details.code !== 'overloaded') {
      this.ledger.logger.error({ err }, 'A request failed');
    }
    return this.send(problem, host.switchToHttp().getResponse());
  }

  protected send(problem: Problem, reply: FastifyReply): void | Promise<void> {
    sendProblem(reply, problem);
  }
}
