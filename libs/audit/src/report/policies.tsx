import type { JSX } from 'preact';
import type { ComplianceReport } from '../check/report';
import { departureOf, DEPARTURES_EXPLAINED, valuesOf, versionOf } from './wording';

export function Departures({ departures }: ComplianceReport): JSX.Element | null {
  if (departures.length === 0) return null;
  return (
    <section>
      <h2>Departures from the procedure</h2>
      <p class="soft">{DEPARTURES_EXPLAINED}</p>
      <ul>
        {departures.map((departure) => (
          <li>{departureOf(departure)}</li>
        ))}
      </ul>
    </section>
  );
}

export function PolicyVersions({ policies }: ComplianceReport): JSX.Element {
  return (
    <section>
      <h2>Policy versions</h2>
      {policies.map((version) => (
        <>
          <h3>{versionOf(version)}</h3>
          <ul class="values">
            {valuesOf(version).map((value) => (
              <li>{value}</li>
            ))}
          </ul>
        </>
      ))}
    </section>
  );
}
