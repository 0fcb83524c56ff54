import assert from 'node:assert/strict';
import * as domain from '@passledger/domain';
import type { Account, AccountEvent, Actor, Decision, OpenAccount } from '@passledger/domain';
import { personOf } from './names';
import { ADMIN, SERVICE, type Pen, type Scribe } from './scribe';

/** One account's episodes, each as the service would record it, mail included. */
export class Member {
  private readonly pen: Pen<Account, AccountEvent>;

  constructor(
    private readonly scribe: Scribe,
    private readonly accountName: string,
  ) {
    this.pen = scribe.pen(domain.accounts, accountName);
  }

  /** Three events: the first use holds an imported password to the standard, and rehashes it. */
  importWithPassword(): this {
    const { policy, now } = this.scribe;
    const hashId = this.scribe.newId();
    const password = { hashId, earlierHashIds: [], setAt: now, changeRequired: false };
    const command = { registration: this.registration(), password, suspensionNoteId: null };
    this.act(ADMIN, domain.importAccount(this.pen.state, command, policy, now));
    const rehash = { hashId: this.scribe.newId(), formerHashId: hashId };
    return this.act(ADMIN, domain.rehashPassword(this.account, rehash));
  }

  /** Nine events. */
  onboard(): this {
    const { policy, history, now } = this.scribe;
    this.act(ADMIN, domain.registerAccount(this.pen.state, this.registration()));
    this.act(
      ADMIN,
      domain.issueInitialPassword(this.account, { ...this.generated(), actor: ADMIN }, policy, now),
    );
    return this.replaceIssuedPassword(history);
  }

  /** Seven events for an account that was onboarded, and nine for one that was imported. */
  reset(): this {
    const { policy, history, now } = this.scribe;
    const proof = { type: 'photo-id', noteId: this.scribe.newId() } as const;
    this.scribe.keep(this.pen.name, 'note', proof.noteId, { text: 'Student card' });
    const request = { ...this.generated(), actor: ADMIN, onBehalfOf: null, proof };
    this.act(ADMIN, domain.assistedReset(this.account, request, policy, now));
    return this.replaceIssuedPassword(history);
  }

  /** One event, if it is wrong or follows one that was. */
  attempt(right: boolean): this {
    const { policy, now } = this.scribe;
    const attempt = {
      secret: 'password',
      source: 'client:admin',
      outcome: right ? 'right' : 'wrong',
      mustRecord: false,
    } as const;
    return this.act(ADMIN, domain.judgeAttempt(this.account.guesses, attempt, policy, now));
  }

  /** Four events. */
  changeWhenReminded(): this {
    const { history, now } = this.scribe;
    return this.act(SERVICE, domain.remindOfExpiry(this.account, [], history, now)).choose();
  }

  /** The vault entries that the account is left with. One hash stands for all its secrets. */
  fillVault(hash: string): void {
    const { accountName, personId, contactId, questionsId, history } = this.account;
    const { scribe, pen } = this;
    for (const id of history) scribe.keep(pen.name, 'hash', id, { hash });
    scribe.keep(pen.name, 'person', personId, personOf(accountName));
    scribe.keep(pen.name, 'contact', contactId, { email: `${accountName}@example.edu` });
    if (!questionsId) return;
    const questions = ['First school?', 'First pet?', 'First street?'];
    scribe.keep(pen.name, 'questions', questionsId, { questions, answersHash: hash });
  }

  private get account(): OpenAccount {
    const { state } = this.pen;
    return state.status === 'open' ? state : assert.fail(`${this.accountName} is not open.`);
  }

  private get owner(): Actor {
    return { kind: 'person', name: this.accountName, roles: [] };
  }

  private registration(): domain.Registration {
    const [personId, contactId] = [this.scribe.newId(), this.scribe.newId()];
    return { accountName: this.accountName, personId, contactId, supervisor: null };
  }

  private generated(): domain.Generated {
    return { hashId: this.scribe.newId(), copyId: this.scribe.newId() };
  }

  private replaceIssuedPassword(history: domain.PolicyHistory): this {
    const { policy, now } = this.scribe;
    const { password, sessionEpoch } = this.account;
    assert.ok(domain.isIssued(password) && password.copyId);
    this.act(this.owner, domain.collectIssuedPassword(this.account, password.copyId, now));
    this.act(
      this.owner,
      domain.openPortal(this.account, { passwordId: password.id, factorProven: false }, now),
    );
    if (!this.account.questionsId) {
      this.act(this.owner, domain.acknowledgePolicies(this.account, sessionEpoch, policy, now));
      const questions = { sessionEpoch, questionsId: this.scribe.newId(), count: 3 };
      this.act(this.owner, domain.setSecurityQuestions(this.account, questions, history, now));
    }
    return this.choose();
  }

  private choose(): this {
    const { history, now } = this.scribe;
    const choice = {
      authority: { by: 'session', epoch: this.account.sessionEpoch },
      hashId: this.scribe.newId(),
      systemMaxAgeDays: null,
      fallsShort: false,
    } as const;
    return this.act(this.owner, domain.choosePassword(this.account, choice, history, now));
  }

  private act(actor: Actor, decision: Decision<AccountEvent>): this {
    for (const notification of this.pen.write(actor, decision).flatMap(domain.notificationsFor)) {
      const data = { ...notification, copy: 0, copies: 1 };
      this.scribe
        .pen(domain.deliveries, domain.notificationId(notification))
        .write(SERVICE, domain.record({ type: 'MailSent', data }));
    }
    return this;
  }
}
