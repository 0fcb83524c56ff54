import { collectGroupPassword, createGroup, DAY, groups, replaceGroupPassword } from '..';
import { ANU, ANU_HISTORY, at, given } from '../testing/spec';

const CREATED = {
  type: 'GroupCreated',
  data: { name: 'lab', noteId: 'why', members: ['u1', 'u2'] },
} as const;
const COLLECTED = {
  type: 'GroupPasswordCollected',
  data: { accountName: 'u1', copyId: 'copy' },
} as const;
const ids = { hashId: 'hash', copyId: 'copy' };
const generated = (reason, members = ['u1', 'u2']) =>
  ({
    type: 'GroupPasswordGenerated',
    data: { reason, ...ids, expiresAt: at(180 * DAY), members, policyVersion: 1 },
  }) as const;
const lab = (...past) => given(groups, CREATED, generated('created'), ...past);
const collect =
  (accountName, offset = 0) =>
  (group) =>
    collectGroupPassword(group, { accountName, copyId: 'copy' }, ANU_HISTORY, at(offset));
const replace = (replacement) => (group) =>
  replaceGroupPassword(group, { ...ids, ...replacement }, ANU, at(0));

describe('a group password (clause 20)', () => {
  it("is generated with its justification, and lasts no longer than a user's", () => {
    given(groups)
      .when((group) => createGroup(group, { ...ids, ...CREATED.data }, ANU, at(0)))
      .records(CREATED, generated('created'));
  });

  it('is collected by members only, once each, until it expires', () => {
    lab()
      .when(collect('u1', 180 * DAY - 1))
      .records(COLLECTED);
    lab()
      .when(collect('u1', 180 * DAY))
      .refuses('link-gone');
    lab().when(collect('u3')).refuses('not-found');
    lab(COLLECTED).when(collect('u1')).refuses('already-collected');
    lab(COLLECTED, generated('requested')).when(collect('u1')).records(COLLECTED);
  });

  it('is replaced in the same append that removes a member', () => {
    lab()
      .when(replace({ reason: 'member-left', accountName: 'u1' }))
      .records(
        { type: 'GroupMemberRemoved', data: { accountName: 'u1' } },
        generated('member-left', ['u2']),
      );
  });

  it('is replaced once when two instances see the same need', () => {
    lab()
      .when(replace({ reason: 'expired', formerHashId: 'hash' }))
      .records(generated('expired'));
    lab()
      .when(replace({ reason: 'expired', formerHashId: 'older' }))
      .records();
  });
});
