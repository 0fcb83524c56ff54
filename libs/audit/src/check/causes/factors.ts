import type { Seen } from '../seen';
import { ACCOUNT, HOLDERS, NO_CHANGE, type Causes } from './cause';
import { enrolled, signedIn, toAddressOnRecord } from './needs';

export type FactorType = Extract<Seen['type'], `SecondFactor${string}` | `RecoveryCode${string}`>;

export const FACTOR_CAUSES: Causes<FactorType> = {
  SecondFactorAdded: {
    ...ACCOUNT,
    by: ['owner'],
    needs: [
      signedIn,
      toAddressOnRecord,
      (event, past) =>
        past.of(event).factors?.some(({ id }) => id === event.data.factorId) && NO_CHANGE,
    ],
  },
  SecondFactorRemoved: {
    ...ACCOUNT,
    by: ({ data }) => [data.cause === 'owner' ? 'owner' : 'security'],
    needs: [
      (event, past) => event.data.cause === 'owner' && signedIn(event, past),
      toAddressOnRecord,
      (event, past) =>
        !past.of(event).factors?.some(({ id }) => id === event.data.factorId) && NO_CHANGE,
    ],
  },
  SecondFactorReset: {
    ...ACCOUNT,
    by: ({ data }) => [data.proof ? 'helpdesk' : 'operator'],
    needs: [enrolled, toAddressOnRecord],
  },
  RecoveryCodesIssued: {
    ...ACCOUNT,
    by: ['owner'],
    needs: [
      signedIn,
      enrolled,
      toAddressOnRecord,
      (event, past) => past.of(event).codes?.id === event.data.codesId && NO_CHANGE,
    ],
  },
  RecoveryCodeUsed: { ...ACCOUNT, by: HOLDERS, needs: [toAddressOnRecord] },
  RecoveryCodesRevoked: { ...ACCOUNT, by: ['security'], needs: [] },
};
