import { isEnrolled, type OpenAccount, type RegisteredSystem } from '@passledger/domain';
import type { VNode } from 'preact';
import { Callout } from '../../components/messages';
import { useVisit } from '../../visit';
import { FACTORS_PATH } from '../paths';
import { FEW_CODES } from './overview';

export function systemsAskingCodes(systems: readonly RegisteredSystem[]): string {
  return systems
    .filter(({ requirements }) => requirements.secondFactor)
    .map(({ name }) => name)
    .join(', ');
}

interface Props {
  readonly account: OpenAccount;
  readonly heightened: readonly RegisteredSystem[];
}

/** Warns on the home page of roles and systems that need a factor, and of few recovery codes left. */
export function FactorAdvice({ account, heightened }: Props): VNode {
  const { t, href, rolesAwaitFactor } = useVisit();
  const { staff, app, codes } = t.factors;
  const systems = systemsAskingCodes(heightened);
  const lacksApp = account.factors.held.every(({ kind }) => kind !== 'authenticator');
  const left = account.factors.codes?.unused.length ?? 0;
  const advise = (why: string, path: string, act: string): VNode => (
    <Callout tone="warning">
      {why} <a href={href(FACTORS_PATH + path)}>{act}</a>
    </Callout>
  );
  return (
    <>
      {rolesAwaitFactor && advise(staff.why, '', staff.act)}
      {systems && lacksApp && advise(app.neededBy(systems), '/authenticator', app.add)}
      {isEnrolled(account) &&
        left < FEW_CODES &&
        advise(codes.few(left), '/recovery-codes', codes.renew)}
    </>
  );
}
