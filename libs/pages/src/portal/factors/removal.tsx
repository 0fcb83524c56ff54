import { Controller, Param } from '@nestjs/common';
import { RemoveSecondFactor } from '@passledger/commands';
import { IdPath } from '@passledger/http';
import { GetOverview, GetSecondFactors } from '@passledger/queries';
import type { VNode } from 'preact';
import { attempt, withQuery, type Answer } from '../../answer';
import { Callout } from '../../components/messages';
import { Call, PageRoute } from '../../page-route';
import { useVisit } from '../../visit';
import { FACTORS_PATH } from '../paths';
import { systemsAskingCodes } from './advice';
import type { HeldFactor } from './overview';
import { ownerProofIn, ProofPage } from './proof';

@Controller(`${FACTORS_PATH}/removal/:id`)
export class RemovalPages {
  @PageRoute('GET', '', RemoveSecondFactor)
  async show(@Call() { caller, session }: Call, @Param() { id }: IdPath): Promise<Answer> {
    const { factors } = await caller.send(GetSecondFactors, { accountName: session.accountName });
    const factor = factors.find((each) => each.id === id);
    if (!factor) return { redirect: FACTORS_PATH };
    const { heightened } = await caller.send(GetOverview, { session });
    const systems = factor.kind === 'authenticator' ? systemsAskingCodes(heightened) : '';
    return {
      view: <RemovalPage factor={factor} isLast={factors.length === 1} systems={systems} />,
    };
  }

  @PageRoute('POST', '', RemoveSecondFactor)
  remove(@Call() call: Call, @Param() { id }: IdPath): Promise<Answer> {
    const { caller, session, form } = call;
    const act = async (): Promise<Answer> => {
      await caller.send(RemoveSecondFactor, { ...ownerProofIn(form, session), id });
      return { redirect: withQuery(FACTORS_PATH, { notice: 'factor-removed' }) };
    };
    return attempt(act, () => this.show(call, { id }));
  }
}

interface Props {
  readonly factor: HeldFactor;
  readonly isLast: boolean;
  /** The names of the systems that the owner could no longer open without this factor. */
  readonly systems: string;
}

function RemovalPage({ factor: { name }, isLast, systems }: Props): VNode {
  const { t, session, staffNeedFactor } = useVisit();
  const { removal } = t.factors;
  const warnings = [
    isLast && removal.last,
    isLast && staffNeedFactor && Boolean(session?.account.roles.length) && removal.roles,
    systems && removal.systems(systems),
  ].filter(Boolean);
  return (
    <ProofPage title={name ? removal.passkey(name) : removal.app} act={removal.act} danger>
      {warnings.length > 0 && (
        <Callout tone="warning">
          {warnings.map((warning) => (
            <p>{warning}</p>
          ))}
        </Callout>
      )}
    </ProofPage>
  );
}
