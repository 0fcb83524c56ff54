import { FACTOR_KINDS } from '@passledger/domain';
import type { FactorsController } from '../routes/factors.controller';
import {
  boolean,
  choice,
  instant,
  integer,
  list,
  nullable,
  object,
  text,
  type Answers,
} from '../shapes';

const recoveryCodes = object({ recoveryCodes: list(text) }, 'RecoveryCodes');

const held = object(
  {
    factors: list(
      object(
        {
          id: text,
          kind: choice(FACTOR_KINDS),
          name: nullable(text),
          addedAt: instant,
          addedLately: boolean,
        },
        'SecondFactor',
      ),
    ),
    recoveryCodesLeft: integer,
  },
  'SecondFactors',
);

export const FACTOR_ANSWERS: Answers<FactorsController> = {
  beginAuthenticator: object({ secret: text, uri: text }, 'AuthenticatorSetUp'),
  confirmAuthenticator: recoveryCodes,
  renewRecoveryCodes: recoveryCodes,
  getOwnSecondFactors: held,
  getSecondFactors: held,
};
