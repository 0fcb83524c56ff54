import { after, DAY, expiryFrom, isIssued, shortest } from '@passledger/domain';
import { changed, compromised, ISSUED, RESET } from '../../../domain/src/testing/spec';

let hashes = 0;

/** The event that a step stands for, unless no decider would record it in this state. */
export function eventOf(
  { act, flag, reason, maxAgeDays }: any,
  account: any,
  terms: any,
  now: string,
) {
  const { policy, version: policyVersion } = terms;
  const { password, history } = account;
  const hashId = `hash-${++hashes}`;
  const soon = after(now, 14 * DAY);
  const isNew = history.length === 0 && password.kind !== 'revoked';
  const isChosen = password.kind === 'chosen';
  const expiresAt = expiryFrom(now, policy.maxAgeDays);
  const events: any = {
    issue: isNew && [ISSUED.type, { ...ISSUED.data, hashId, expiresAt: soon }],
    reset: [RESET.type, { ...RESET.data, hashId, expiresAt: soon }],
    collect: isIssued(password) && ['IssuedPasswordCollected', { copyId: 'copy' }],
    discard: isIssued(password) && ['IssuedPasswordDiscarded', {}],
    import: isNew && [
      'PasswordImported',
      { hashId, earlierHashIds: ['a', 'b'], setAt: flag ? now : null, expiresAt, policyVersion },
    ],
    change: [
      'PasswordChanged',
      changed(hashId, 0, {
        reason,
        recovery: reason === 'recovered' ? { linkId: 'link', answered: flag } : null,
        expiresAt: expiryFrom(now, shortest(policy.maxAgeDays, maxAgeDays)),
        systemMaxAgeDays: maxAgeDays,
        historySize: policy.historySize + Number(flag),
        ...(flag && isChosen && { afterOwnReport: true }),
        policyVersion,
      }).data,
    ],
    rehash: isChosen && ['PasswordRehashed', { hashId, formerHashId: password.hashId }],
    demand: isChosen && ['PasswordChangeDemanded', { cause: 'standard', policyVersion }],
    grace: isChosen && ['ImportedPasswordFellShort', { graceEndsAt: soon, policyVersion }],
    report: ['CompromiseReported', compromised(flag).data],
    factor: ['SecondFactorReset', { proof: null, onBehalfOf: null, contactId: 'contact' }],
    erase: ['AccountErased', {}],
  };
  return events[act];
}
