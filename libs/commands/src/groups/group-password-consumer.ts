import { Injectable } from '@nestjs/common';
import { groups, MINUTE } from '@passledger/domain';
import { Ledger, type Consumer, type RunContext } from '@passledger/ledger';
import { idsOf, owedReplacement, Projector } from '@passledger/projections';
import { forEachStream } from '../housekeeping/for-each-stream';
import { GroupPasswordReplacer } from './group-password-replacer';

/**
 * Replaces a group's password as soon as a member must no longer know it (clause 20b). It is apart
 * from the scheduled commands, so that it never waits behind thousands of reminders.
 */
@Injectable()
export class GroupPasswordConsumer implements Consumer {
  readonly name = 'group passwords';
  readonly everyMs = MINUTE;
  readonly wakesOn = [
    'AccessSuspended',
    'CompromiseReported',
    'AccountErased',
    'AccountDatesSet',
    // The member's account may have ended, or been reported, before these.
    'GroupCreated',
    'GroupMemberAdded',
    'GroupPasswordCollected',
  ] as const;

  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
    private readonly replacer: GroupPasswordReplacer,
  ) {}

  async run({ signal }: RunContext): Promise<void> {
    const now = this.ledger.clock.now();
    const due = await this.projector.read((tables) =>
      idsOf(tables, groups).filter((name) => owedReplacement(tables, name, now)),
    );
    await forEachStream(due, signal, (name) => this.replacer.replaceIfDue(name));
  }
}
