import { Empty } from '@eventstore/db-client/generated/shared_pb';
import { StreamsService } from '@eventstore/db-client/generated/streams_grpc_pb';
import {
  AppendResp,
  ReadResp,
  type AppendReq,
  type ReadReq,
} from '@eventstore/db-client/generated/streams_pb';
import {
  Metadata,
  Server,
  ServerCredentials,
  status,
  type sendUnaryData,
  type ServerReadableStream,
  type ServerWritableStream,
} from '@grpc/grpc-js';
import { nameOf, responseOf, StandInLog, type HeldEvent } from './stand-in-log';

type ReadCall = ServerWritableStream<ReadReq, ReadResp>;

/** `lose-request` fails an append unwritten. The others write it, then fail or say nothing. */
export type AppendFault = 'lose-request' | 'lose-reply' | 'withhold-reply';

/**
 * The part of EventStoreDB's gRPC interface that the adapter uses, in memory, with faults to
 * order. It proves our handling of them through the real client. It does not prove compatibility.
 */
export class StandIn {
  readonly log = new StandInLog().setMaxListeners(0);
  /** Calls of `Read`, and the events sent in answer. */
  readonly traffic = { reads: 0, events: 0 };
  /** Asked about each append. */
  appendFault: (stream: string) => AppendFault | undefined = () => undefined;
  /** Takes calls and answers none, as a frozen node does. */
  silent = false;
  /** Makes this one a follower of that one. */
  leader: StandIn | undefined;
  port = 0;
  private server: Server | undefined;

  get url() {
    return `esdb://127.0.0.1:${this.port}?tls=false`;
  }

  /** After `stop`, it comes back on the same port with the same events. */
  async start() {
    const server = (this.server = new Server());
    server.addService(
      { read: StreamsService.read, append: StreamsService.append },
      { read: this.read.bind(this), append: this.append.bind(this) },
    );
    this.port = await new Promise<number>((resolve, reject) =>
      server.bindAsync(
        `127.0.0.1:${this.port}`,
        ServerCredentials.createInsecure(),
        (error, port) => (error ? reject(error) : resolve(port)),
      ),
    );
    return this;
  }

  /** Drops every connection. */
  stop() {
    this.server?.forceShutdown();
  }

  /** Spoils the next append to a stream whose name holds `part`. */
  failNextAppend(fault: AppendFault, part = '') {
    this.appendFault = (stream) => {
      if (!stream.includes(part)) return undefined;
      this.appendFault = () => undefined;
      return fault;
    };
  }

  private append(
    call: ServerReadableStream<AppendReq, AppendResp>,
    reply: sendUnaryData<AppendResp>,
  ) {
    const requests: AppendReq[] = [];
    call.on('data', (request) => requests.push(request));
    call.on('end', () => {
      if (this.silent || call.cancelled) return;
      if (this.leader) return reply(this.notLeader());
      const options = requests[0]!.getOptions()!;
      const stream = nameOf(options.getStreamIdentifier());
      const lost = { code: status.UNAVAILABLE, details: 'Connection dropped' };
      const fault = this.appendFault(stream);
      if (fault === 'lose-request') return reply(lost);

      const revision = this.log.append(
        stream,
        options.hasAny() ? 'any' : options.hasNoStream() ? -1 : Number(options.getRevision()),
        requests.slice(1).map((request) => request.getProposedMessage()!),
      );
      if (fault === 'lose-reply') return reply(lost);
      if (fault === 'withhold-reply') return;
      const response = new AppendResp();
      if (revision === undefined) {
        response.setWrongExpectedVersion(
          new AppendResp.WrongExpectedVersion().setExpectedAny(new Empty()),
        );
      } else {
        response.setSuccess(new AppendResp.Success().setCurrentRevision(String(revision)));
      }
      reply(null, response);
    });
  }

  private read(call: ReadCall) {
    this.traffic.reads += 1;
    if (this.silent) return;
    if (this.leader) return void call.emit('error', this.notLeader());
    const options = call.request.getOptions()!;
    if (options.hasSubscription()) return this.subscribe(call, options);

    const ofStream = options.getStream();
    const held = ofStream
      ? this.log.streams.get(nameOf(ofStream.getStreamIdentifier()))
      : this.log.all;
    if (!held) {
      const notFound = new ReadResp.StreamNotFound().setStreamIdentifier(
        ofStream!.getStreamIdentifier(),
      );
      call.write(new ReadResp().setStreamNotFound(notFound));
      return void call.end();
    }
    const count = Number(options.getCount());
    const from = ofStream
      ? Number(ofStream.getRevision())
      : Math.max(startOf(options) / 100 - 1, 0);
    // The adapter reads backwards only from the end.
    const events = options.getReadDirection()
      ? held.slice(-count).reverse()
      : held.slice(from, from + count);
    for (const event of events) this.send(call, event);
    call.end();
  }

  private subscribe(call: ReadCall, options: ReadReq.Options) {
    const prefixes = options.getFilter()!.getStreamIdentifier()!.getPrefixList();
    const matches = ({ stream }: HeldEvent) => prefixes.some((prefix) => stream.startsWith(prefix));
    const offer = (event: HeldEvent) => {
      if (event.position > startOf(options) && matches(event)) this.send(call, event);
    };
    this.log.all.forEach(offer);
    // A real server checkpoints every few thousand events, and not at the very end.
    const passed = this.log.all.at(-10)?.position ?? 0;
    const lastSent = this.log.all.findLast(matches)?.position ?? 0;
    const reached = String(Math.max(passed, lastSent, startOf(options)));
    const checkpoint = new ReadResp.Checkpoint()
      .setCommitPosition(reached)
      .setPreparePosition(reached);
    call.write(new ReadResp().setCheckpoint(checkpoint));
    call.write(new ReadResp().setCaughtUp(new ReadResp.CaughtUp()));
    this.log.on('event', offer);
    call.on('cancelled', () => this.log.off('event', offer));
  }

  private send(call: ReadCall, event: HeldEvent) {
    this.traffic.events += 1;
    call.write(responseOf(event));
  }

  private notLeader() {
    const metadata = new Metadata();
    metadata.set('exception', 'not-leader');
    metadata.set('leader-endpoint-host', '127.0.0.1');
    metadata.set('leader-endpoint-port', String(this.leader!.port));
    return { code: status.NOT_FOUND, details: 'Leader info available', metadata };
  }
}

function startOf(options: ReadReq.Options) {
  return Number(options.getAll()!.getPosition()?.getCommitPosition() ?? 0);
}
