import type { FastifyRequest } from 'fastify';
import { queryOf } from '../visit';

/** Only a plain path of our own, so that a link cannot send someone on to another site. */
export function nextOf(request: FastifyRequest): string | undefined {
  const next = queryOf(request).exact('next');
  return /^(\/\w[\w.@-]*){1,8}$/.test(next) ? next : undefined;
}
