import { AmendPolicy } from '@passledger/commands';
import type { Readiness } from '@passledger/queries';
import type { VNode } from 'preact';
import { Callout } from '../../components/messages';
import { useVisit } from '../../visit';
import { useMay } from '../console-page';

export function Shortcomings({ shortcomings }: Readiness): VNode | null {
  const { href } = useVisit();
  const amends = useMay()(AmendPolicy);
  if (shortcomings.length === 0) return null;
  return (
    <Callout tone="warning">
      <h2>Not yet fit for real use</h2>
      <ul>
        {shortcomings.map(({ code, message, remedy }) => (
          <li>
            {message}{' '}
            {code === 'no-staff-second-factor' && amends ? (
              <a href={href('/console/policy/amendment#staffSecondFactor')}>{remedy}</a>
            ) : (
              remedy
            )}
          </li>
        ))}
      </ul>
    </Callout>
  );
}
