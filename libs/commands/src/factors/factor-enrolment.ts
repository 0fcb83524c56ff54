import { Injectable } from '@nestjs/common';
import {
  accounts,
  addSecondFactor,
  after,
  isEnrolled,
  MINUTE,
  passed,
  refuse,
  SECOND_FACTOR_REQUIRED,
  type FactorKind,
  type Instant,
  type ProvenOwner,
} from '@passledger/domain';
import { incidental, Ledger, Refused, type Context, type PendingSecret } from '@passledger/ledger';
import { newRecoveryCodes } from '../credentials/recovery-codes';
import { isOffered, SecondFactors, type FactorProof } from '../credentials/second-factors';
import { refusingAs, SecretChecker } from '../credentials/secret-checker';
import { confirmPassword, type Confirmation } from '../portal/confirm-password';
import type { Enrolment } from '../portal/session-store';
import { requireNoSteps, Sessions, type Session } from '../portal/sessions';

/** What adding or removing a second factor takes: the password, and a present factor if there is one. */
export type OwnerProof = Confirmation & FactorProof;

export interface Enrolled {
  /** Shown only once. Empty if the account keeps the codes that it has. */
  readonly recoveryCodes: readonly string[];
}

const MINUTES_TO_ENROL = 15;

export const NOT_ENROLLING = refuse(
  'link-gone',
  'No enrolment is under way, or it took too long. Start again.',
);

export const WRONG_CODE = refuse(
  'invalid-credentials',
  'The second factor is wrong, spent, or locked for a while.',
  { field: 'code' },
);

export function enrolmentUnderWay(
  { enrolment }: Session,
  kind: FactorKind,
  now: Instant,
): Enrolment | undefined {
  return enrolment?.kind === kind && !passed(enrolment.until, now) ? enrolment : undefined;
}

@Injectable()
export class FactorEnrolment {
  constructor(
    private readonly ledger: Ledger,
    private readonly secretChecker: SecretChecker,
    private readonly secondFactors: SecondFactors,
    private readonly sessions: Sessions,
  ) {}

  async prove(
    context: Context,
    { session, currentPassword, ...proof }: OwnerProof,
  ): Promise<ProvenOwner> {
    requireNoSteps(session);
    const { loaded } = await confirmPassword(this.secretChecker, context, {
      session,
      currentPassword,
    });
    const factorProven = isEnrolled(loaded.state);
    if (factorProven) {
      if (!isOffered(proof))
        throw new Refused({ ...SECOND_FACTOR_REQUIRED.refusal, field: 'code' });
      const challenge = proof.assertion && (await this.sessions.spendChallenge(session));
      await refusingAs(
        WRONG_CODE.refusal,
        this.secondFactors.prove(context, loaded, proof, challenge),
      );
    }
    return { sessionEpoch: session.epoch, factorProven };
  }

  /** Until it is finished, the secret is in the session alone. */
  async begin(
    session: Session,
    { factorProven }: ProvenOwner,
    kind: FactorKind,
    secret: string,
  ): Promise<void> {
    const until = after(this.ledger.clock.now(), MINUTES_TO_ENROL * MINUTE);
    await this.sessions.update(session, { enrolment: { kind, secret, factorProven, until } });
  }

  underWay(session: Session, kind: FactorKind): Enrolment {
    const enrolment = enrolmentUnderWay(session, kind, this.ledger.clock.now());
    if (enrolment) return enrolment;
    throw new Refused(NOT_ENROLLING.refusal);
  }

  async finish(
    context: Context,
    session: Session,
    { kind, secret, factorProven }: Enrolment,
    factor: PendingSecret,
  ): Promise<Enrolled> {
    // Of two confirmations that race, on any instances, one takes the enrolment.
    const isFirst = await this.sessions.update(
      session,
      { enrolment: undefined },
      ({ enrolment }) => enrolment?.secret === secret,
    );
    if (!isFirst) throw new Refused(NOT_ENROLLING.refusal);

    const { codes, entry } = newRecoveryCodes(this.ledger.keyring);
    const addition = {
      sessionEpoch: session.epoch,
      factorProven,
      factorId: factor.id,
      kind,
      codesId: entry.id,
    };
    const hasNewCodes = await this.ledger.run(accounts, session.accountName, incidental(context), {
      pendingSecrets: [factor, entry],
      decide: (account, now) => addSecondFactor(account, addition, now),
      reply: ({ state }) => state.status === 'open' && state.factors.codes?.id === entry.id,
    });
    await this.sessions.update(session, { factorProven: true });
    // Other sessions have shown no factor. End them, or removing this factor would revive them.
    if (!factorProven) await this.sessions.endUnproven(session);
    return { recoveryCodes: hasNewCodes ? codes : [] };
  }
}
