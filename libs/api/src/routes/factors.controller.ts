import { Body, Controller, Param } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  BeginAuthenticator,
  ConfirmAuthenticator,
  RemoveSecondFactor,
  RenewRecoveryCodes,
  requireNoSteps,
  ResetSecondFactor,
  type AuthenticatorSetUp,
  type Enrolled,
  type Session,
} from '@passledger/commands';
import {
  AssistedResetBody,
  Caller,
  CodeBody,
  IdPath,
  NamePath,
  offeredProof,
  OwnerProofBody,
  PortalSession,
} from '@passledger/http';
import { GetOverview, GetSecondFactors, type SecondFactorsHeld } from '@passledger/queries';
import { Route } from '../route';

/** These answers hold a secret that is not stored, so they cannot be replayed. */
const SHOWN_ONCE = { ignoresIdempotencyKey: true };

/** Passkeys are tied to the pages' own address, so they are added and used there. */
@ApiTags('Second factor')
@Controller('v1')
export class FactorsController {
  @Route(
    'POST',
    'portal/authenticator',
    BeginAuthenticator,
    201,
    'Begin to enrol an authenticator app',
    SHOWN_ONCE,
  )
  beginAuthenticator(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
    @Body() body: OwnerProofBody,
  ): Promise<AuthenticatorSetUp> {
    return caller.send(BeginAuthenticator, { ...body, session });
  }

  @Route(
    'POST',
    'portal/authenticator/confirmation',
    ConfirmAuthenticator,
    200,
    'Confirm it with a first code',
    SHOWN_ONCE,
  )
  confirmAuthenticator(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
    @Body() body: CodeBody,
  ): Promise<Enrolled> {
    return caller.send(ConfirmAuthenticator, { ...body, session });
  }

  @Route(
    'POST',
    'portal/recovery-codes',
    RenewRecoveryCodes,
    200,
    'Replace your recovery codes',
    SHOWN_ONCE,
  )
  renewRecoveryCodes(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
    @Body() body: OwnerProofBody,
  ): Promise<Enrolled> {
    return caller.send(RenewRecoveryCodes, { ...body, session });
  }

  @Route('GET', 'portal/second-factors', GetOverview, 200, 'Read your second factors')
  getOwnSecondFactors(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
  ): Promise<SecondFactorsHeld> {
    requireNoSteps(session);
    return caller.send(GetSecondFactors, { accountName: session.accountName });
  }

  @Route('DELETE', 'portal/second-factors/:id', RemoveSecondFactor, 204, 'Remove one of them')
  removeSecondFactor(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
    @Param() { id }: IdPath,
    @Body() body: OwnerProofBody,
  ): Promise<undefined> {
    return caller.send(RemoveSecondFactor, { ...body, session, id });
  }

  @Route(
    'GET',
    'accounts/:name/second-factors',
    GetSecondFactors,
    200,
    "Read an account's second factors",
  )
  getSecondFactors(@Caller() caller: Caller, @Param() path: NamePath): Promise<SecondFactorsHeld> {
    return caller.send(GetSecondFactors, { accountName: path.name });
  }

  @Route(
    'POST',
    'accounts/:name/second-factor-reset',
    ResetSecondFactor,
    204,
    'Remove them all, on proof of identity',
  )
  resetSecondFactor(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Body() { proof, onBehalfOf }: AssistedResetBody,
  ): Promise<undefined> {
    return caller.send(ResetSecondFactor, {
      accountName: path.name,
      proof: offeredProof(proof),
      onBehalfOf,
    });
  }
}
