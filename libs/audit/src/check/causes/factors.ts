import type { AuditEvent } from '../audit-event';
import { HOLDERS, NO_CHANGE, type Causes } from './cause';
import { enrolled, signedIn, toAddressOnRecord } from './preconditions';

export type FactorType = Extract<
  AuditEvent['type'],
  `SecondFactor${string}` | `RecoveryCode${string}`
>;

export const FACTOR_CAUSES: Causes<FactorType> = {
  SecondFactorAdded: {
    by: ['owner'],
    needs: [
      signedIn,
      toAddressOnRecord,
      (event, state) =>
        state.of(event).factors?.some(({ id }) => id === event.data.factorId) && NO_CHANGE,
    ],
  },
  SecondFactorRemoved: {
    by: ({ data }) => [data.cause === 'owner' ? 'owner' : 'security'],
    needs: [
      (event, state) => event.data.cause === 'owner' && signedIn(event, state),
      toAddressOnRecord,
      (event, state) =>
        !state.of(event).factors?.some(({ id }) => id === event.data.factorId) && NO_CHANGE,
    ],
  },
  SecondFactorReset: {
    by: ({ data }) => [data.proof ? 'helpdesk' : 'operator'],
    needs: [enrolled, toAddressOnRecord],
  },
  RecoveryCodesIssued: {
    by: ['owner'],
    needs: [
      signedIn,
      enrolled,
      toAddressOnRecord,
      (event, state) => state.of(event).codes?.id === event.data.codesId && NO_CHANGE,
    ],
  },
  RecoveryCodeUsed: { by: HOLDERS, needs: [toAddressOnRecord] },
  RecoveryCodesRevoked: { by: ['security'], needs: [] },
};
