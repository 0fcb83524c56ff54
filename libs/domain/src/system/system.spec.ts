import {
  DAY,
  grantSystemAccess,
  NOTICE_LEAD,
  PRESETS,
  repeatRequirementsNotice,
  setSystemRequirements,
  strictest,
  systems,
} from '..';
import { ANU, at, client, given, givenAccount } from '../testing/spec';

const REGISTERED = {
  type: 'SystemRegistered',
  data: { name: 'hr', owner: { kind: 'client', name: 'owner' } },
} as const;
const HEIGHTENED = {
  type: 'SystemRequirementsSet',
  data: { requirements: { minLength: 16 }, policyVersion: 1 },
} as const;

describe("a system's requirements (clauses 11 and 12a)", () => {
  const set =
    (requirements, actor = client('owner', 'system-owner')) =>
    (system) =>
      setSystemRequirements(system, { actor, requirements }, ANU);

  it('can be heightened by its owner alone', () => {
    given(systems, REGISTERED)
      .when(set({ minLength: 16 }))
      .records(HEIGHTENED);
    given(systems, REGISTERED)
      .when(set({ minLength: 16 }, client('other', 'system-owner')))
      .refuses('forbidden');
    given(systems, REGISTERED)
      .when(set({ minLength: 16 }, { kind: 'person', name: 'owner', roles: ['system-owner'] }))
      .refuses('forbidden');
  });

  it.each([
    ['minLength', 9],
    ['minGroups', 2],
    ['maxAgeDays', 181],
    ['maxAgeDays', 1],
  ])('cannot have %s at %i', (field, value) => {
    given(systems, REGISTERED)
      .when(set({ [field]: value }))
      .refuses('invalid-requirement', { field });
  });

  it('add up to the strictest of each', () => {
    expect(
      strictest(PRESETS.anu, true, [{ minLength: 12, maxAgeDays: 90 }, { minGroups: 4 }]),
    ).toEqual({
      ...PRESETS.anu,
      minLength: 15,
      minGroups: 4,
      maxAgeDays: 90,
    });
  });
});

describe('the notice of them (clause 12b)', () => {
  const GRANTED = { type: 'SystemAccessGranted', data: { system: 'hr' } } as const;
  const NOTICE = {
    type: 'RequirementsNoticeDue',
    data: { system: 'hr', policyVersion: 1 },
  } as const;
  const system = (...past): any => given(systems, REGISTERED, ...past).state;
  const repeat =
    (offset, hr = system(HEIGHTENED)) =>
    (account) =>
      repeatRequirementsNotice(account, hr, ANU, at(offset));

  it('goes with the grant, if there are any', () => {
    givenAccount()
      .when((a) => grantSystemAccess(a, system(HEIGHTENED), ANU))
      .records(GRANTED, NOTICE);
    givenAccount()
      .when((a) => grantSystemAccess(a, system(), ANU))
      .records(GRANTED);
  });

  it('goes again before 365 days are out', () => {
    givenAccount(GRANTED, NOTICE)
      .when(repeat(365 * DAY - NOTICE_LEAD - 1))
      .records();
    givenAccount(GRANTED, NOTICE)
      .when(repeat(365 * DAY - NOTICE_LEAD))
      .records(NOTICE);
  });

  it('goes again when they change', () => {
    givenAccount(GRANTED, NOTICE)
      .when(repeat(DAY, system({ ...HEIGHTENED, at: DAY })))
      .records(NOTICE);
  });
});
