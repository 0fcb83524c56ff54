import type { Envelope, Fact } from './envelope';
import { versionOf, type DomainEvent } from './events';

/** Turns one version of an event's data into the next. It must be pure, because replays repeat it. */
type Upcaster<Next = object> = (data: never) => Next;

/** For each type, the steps from version 1 upwards. The last must return today's data. */
export type Upcasters = {
  readonly [Event in DomainEvent as Event['type']]?: readonly [
    ...Upcaster[],
    Upcaster<Event['data']>,
  ];
};

/** Empty for as long as every type in `EVENT_VERSIONS` is at its first version. */
export const UPCASTERS: Upcasters = {};

/**
 * Gives a stored event the shape that today's code expects. The event's hash covers the stored
 * shape, so check its seal first. An event from a newer release throws, because to skip it might be
 * to skip a suspension.
 */
export function upcast<Event extends Fact & Pick<Envelope, 'version'>>(event: Event): Event {
  const { type, version } = event;
  const current = versionOf(type);
  if (version === current) return event;
  if (version > current) {
    throw new Error(`${type} version ${version} comes from a newer release. Upgrade.`);
  }
  const steps: readonly Upcaster[] = UPCASTERS[type as DomainEvent['type']] ?? [];
  const data = steps.slice(version - 1).reduce((old, step) => step(old as never), event.data);
  return { ...event, version: current, data };
}
