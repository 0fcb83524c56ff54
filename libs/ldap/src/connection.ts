import type { Socket } from 'node:net';
import type { Certificate } from './certificate';
import { LIMITS } from './limits';
import { MessageSocket } from './message-socket';
import { answer, resultOfError } from './operations/answer';
import { MalformedError } from './protocol/ber';
import { EXTENSIONS } from './protocol/oids';
import { readRequest, type Operation, type Request } from './protocol/requests';
import { writeEntry, writeNotice, writeResponse } from './protocol/responses';
import { SUCCESS, type Result } from './protocol/results';
import type { RefusalLog } from './refusal-log';
import { KeyRevokedError, type Session } from './session';

const FAULT: Result = { code: 'other', message: 'Something went wrong on our side.' };
const STOPPING: Result = { code: 'unavailable', message: 'The service is stopping.' };
export const REVOKED: Result = {
  code: 'strongerAuthRequired',
  message: 'The key is not valid now.',
};

/** These results are not logged, because they are routine or already in the access record. */
const NOT_LOGGED: readonly Result['code'][] = [
  'success',
  'compareTrue',
  'compareFalse',
  'noSuchAttribute',
  'noSuchObject',
  'sizeLimitExceeded',
  'invalidCredentials',
  'constraintViolation',
];

interface Running {
  readonly request: Request;
  isAbandoned: boolean;
}

function isBind(operation: Operation): boolean {
  return operation.type === 'bind' || (operation.type === 'declined' && operation.isBind);
}

/** These alter what later requests mean, or hash, so they run alone and cannot be abandoned. */
function runsAlone({ operation }: Request): boolean {
  return isBind(operation) || operation.type === 'startTls' || operation.type === 'passwordModify';
}

/** Takes one peer's requests in order, and reads no further while the next one has to wait. */
export class Connection {
  /** Resolves once the socket has closed and every request has finished. */
  readonly ended: Promise<void>;
  private readonly socket: MessageSocket;
  private readonly running = new Map<Running, Promise<void>>();
  private readonly idle: NodeJS.Timeout;
  private next: Request | undefined;
  private isStopping = false;

  constructor(
    socket: Socket,
    readonly session: Session,
    private readonly refusals: RefusalLog,
  ) {
    this.socket = new MessageSocket(socket, () => this.advance());
    this.idle = setTimeout(() => this.onIdle(), session.door.idleSeconds * 1000);
    this.ended = this.socket.closed.then(async () => {
      clearTimeout(this.idle);
      this.abandon();
      await Promise.all(this.running.values());
    });
  }

  /** Given a certificate, the connection uses TLS from the first byte. */
  async start(certificate?: Certificate): Promise<void> {
    if (certificate) await this.secure(certificate);
    this.advance();
  }

  close(notice?: Result): void {
    if (notice && notice !== STOPPING && this.socket.isOpen) this.noteRefusal('connection', notice);
    this.abandon();
    this.socket.end(notice && writeNotice(notice));
  }

  /** A bind or a change of password that is under way still gets its answer. */
  stop(): void {
    this.isStopping = true;
    this.advance();
  }

  private advance(): void {
    const { socket, running, session } = this;
    try {
      while (socket.isOpen) {
        const mustWait = [...running.keys()].some(({ request }) => runsAlone(request));
        if (this.isStopping && (!mustWait || socket.isStalled)) return this.close(STOPPING);
        if (mustWait) return;
        if (!this.next) {
          const bytes = socket.take(
            session.hasKey ? LIMITS.clientMessageBytes : LIMITS.messageBytes,
          );
          if (!bytes) return;
          this.next = readRequest(bytes);
          this.idle.refresh();
        }
        const request = this.next;
        const { operation } = request;
        if (operation.type === 'unbind') return this.close();
        if (operation.type === 'abandon') this.abandon(operation.id);
        else if (running.size >= (runsAlone(request) ? 1 : LIMITS.requestsInFlight)) return;
        else this.begin(request);
        this.next = undefined;
      }
    } catch (error) {
      const isTheirs = error instanceof MalformedError;
      this.close(isTheirs ? { code: 'protocolError', message: error.message } : this.fault(error));
    }
  }

  private begin(request: Request): void {
    const run = { request, isAbandoned: false };
    const finished = this.serve(run)
      .catch((error: unknown) => this.close(this.fault(error)))
      .then(() => {
        this.running.delete(run);
        // Other connections get their turn between the requests of one that sends many at once.
        if (this.next || this.socket.holdsBytes) setImmediate(() => this.advance());
        else this.advance();
      });
    this.running.set(run, finished);
  }

  private async serve(run: Running): Promise<void> {
    const { request } = run;
    let result: Result | undefined;
    try {
      result = await this.resultOf(run);
    } catch (error) {
      if (error instanceof KeyRevokedError) this.close(REVOKED);
      if (!run.isAbandoned) result = resultOfError(error) ?? this.fault(error);
    }
    if (result) this.noteRefusal(request.operation.type, result);
    if (result && !run.isAbandoned) await this.write(writeResponse(request, result));
  }

  /** Resolves to undefined if no response is to be sent. */
  private async resultOf(run: Running): Promise<Result | undefined> {
    const { session } = this;
    const { request } = run;
    const { id, operation } = request;
    if (operation.type === 'unbind' || operation.type === 'abandon') return undefined;
    // A bind makes the connection anonymous first, even if it then fails (RFC 4511, section 4.2.1).
    if (isBind(operation)) session.identity = undefined;
    if (session.hasKey) await session.recognise();
    if (operation.type === 'startTls') return this.startTls(request);
    return answer(session, operation, {
      isAbandoned: () => run.isAbandoned,
      send: (dn, attributes) => this.write(writeEntry(id, dn, attributes)),
    });
  }

  private async startTls(request: Request): Promise<Result | undefined> {
    const { door, isTls } = this.session;
    if (!door.certificate) return { code: 'protocolError', message: 'TLS is not set up.' };
    if (isTls) return { code: 'operationsError', message: 'TLS has already begun.' };
    // Bytes that are already buffered came in the clear, and must not pass for TLS traffic.
    if (this.socket.holdsBytes)
      this.close({ code: 'protocolError', message: 'Bytes followed StartTLS.' });
    else
      await this.secure(
        door.certificate,
        writeResponse(request, { ...SUCCESS, name: EXTENSIONS.startTls }),
      );
    return undefined;
  }

  private async secure(certificate: Certificate, lastPlain?: Buffer): Promise<void> {
    await this.socket.secure(certificate.context(), lastPlain);
    this.session.isTls = true;
  }

  private async write(bytes: Buffer): Promise<void> {
    await this.socket.write(bytes);
    if (this.socket.isOpen) this.idle.refresh();
  }

  /** Abandons the request with this id, or every request if no id is given. */
  private abandon(id?: number): void {
    for (const run of this.running.keys()) {
      const { request } = run;
      if (id === undefined || (id === request.id && !runsAlone(request))) run.isAbandoned = true;
    }
  }

  private onIdle(): void {
    if (this.running.size > 0 && !this.socket.isStalled) this.idle.refresh();
    else this.close();
  }

  /** Logs nothing that the peer sent, as a DN or filter may hold a password or personal data. */
  private noteRefusal(operation: string, { code: result }: Result): void {
    if (NOT_LOGGED.includes(result)) return;
    const { address, client, hasKey } = this.session;
    this.refusals.write({ operation, result, address, source: client?.source }, hasKey);
  }

  private fault(err: unknown): Result {
    this.session.door.logger.error({ err }, 'An LDAP request failed');
    return FAULT;
  }
}
