import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { Refused } from '@passledger/ledger';
import { requireNoSteps, Sessions, type Session } from './sessions';

/** Ends one of the owner's sessions or, without `id`, all but this one. */
@SentBy('owner')
export class EndSessions extends PassledgerCommand<{ session: Session; id?: string }> {}

@CommandHandler(EndSessions)
export class EndSessionsHandler implements ICommandHandler<EndSessions> {
  constructor(private readonly sessions: Sessions) {}

  async execute({ input: { session, id } }: EndSessions): Promise<undefined> {
    requireNoSteps(session);
    const named = session.all.filter((each) => (id === undefined ? !each.current : each.id === id));
    if (id !== undefined && named.length === 0)
      throw new Refused({ code: 'not-found', detail: 'There is no such session.' });
    await this.sessions.end(
      session,
      named.map((each) => each.id),
    );
    return undefined;
  }
}
