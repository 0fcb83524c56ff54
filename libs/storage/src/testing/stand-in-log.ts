import { EventEmitter } from 'node:events';
import { StreamIdentifier, UUID } from '@eventstore/db-client/generated/shared_pb';
import { ReadResp, type AppendReq } from '@eventstore/db-client/generated/streams_pb';

export interface HeldEvent {
  id: string;
  stream: string;
  revision: number;
  position: number;
  message: AppendReq.ProposedMessage;
}

/** What the stand-in stores. Emits `event` for each one appended. */
export class StandInLog extends EventEmitter {
  readonly all: HeldEvent[] = [];
  readonly streams = new Map<string, HeldEvent[]>();

  /** The revision of the last event, or undefined for a wrong expected revision. */
  append(stream: string, expected: number | 'any', messages: AppendReq.ProposedMessage[]) {
    const held = this.streams.get(stream) ?? [];
    const next = expected === 'any' ? held.length : expected + 1;
    const ids = messages.map((message) => message.getId()!.getString());
    if (next !== held.length) {
      const isRepeat = ids.every((id, index) => held[next + index]?.id === id);
      return isRepeat ? next + ids.length - 1 : undefined;
    }
    this.streams.set(stream, held);
    for (const [index, message] of messages.entries()) {
      const position = 100 * (this.all.length + 1);
      const event = { id: ids[index]!, stream, revision: held.length, position, message };
      held.push(event);
      this.all.push(event);
      this.emit('event', event);
    }
    return held.length - 1;
  }
}

export function nameOf(identifier: StreamIdentifier | undefined) {
  return Buffer.from(identifier!.getStreamName_asB64(), 'base64').toString();
}

export function responseOf({ id, stream, revision, position, message }: HeldEvent) {
  const event = new ReadResp.ReadEvent.RecordedEvent()
    .setId(new UUID().setString(id))
    .setStreamIdentifier(
      new StreamIdentifier().setStreamName(Buffer.from(stream).toString('base64')),
    )
    .setStreamRevision(String(revision))
    .setCommitPosition(String(position))
    .setPreparePosition(String(position))
    .setCustomMetadata(message.getCustomMetadata())
    .setData(message.getData());
  message.getMetadataMap().forEach((value, key) => event.getMetadataMap().set(key, value));
  return new ReadResp().setEvent(new ReadResp.ReadEvent().setEvent(event));
}
