import { createRequire } from 'node:module';
import { isIP } from 'node:net';
import { Inject, Injectable } from '@nestjs/common';
import type { VaultContents } from '@passledger/domain';
import { Refused } from '@passledger/ledger';
import type * as WebAuthn from '@simplewebauthn/server';
import type * as Helpers from '@simplewebauthn/server/helpers';

/** Provides the address under which people reach the pages. */
export const SITE = Symbol('site');

export type Passkey = VaultContents['passkey'];

/** The site that passkeys belong to. Browsers take no IP address, and plain HTTP only on localhost. */
export function relyingPartyOf(publicUrl: string): { id: string; origin: string } | undefined {
  const url = new URL(publicUrl);
  if (['127.0.0.1', '[::1]', '0.0.0.0', '[::]'].includes(url.hostname)) url.hostname = 'localhost';
  const isNamed = !isIP(url.hostname.replace(/^\[|\]$/g, ''));
  const isSecure = url.protocol === 'https:' || /(^|\.)localhost$/.test(url.hostname);
  return isNamed && isSecure ? { id: url.hostname, origin: url.origin } : undefined;
}

/** Loaded at first use: its certificate parsers take memory that most instances never need. */
const webAuthn = (): typeof WebAuthn =>
  createRequire(__filename)('@simplewebauthn/server') as typeof WebAuthn;

const descriptorOf = ({
  credentialId: id,
  transports,
}: Passkey): { id: string; transports: WebAuthn.AuthenticatorTransportFuture[] } => ({
  id,
  transports: transports as WebAuthn.AuthenticatorTransportFuture[],
});

/** WebAuthn as a second factor: presence is enough, so a key without a PIN will do. */
@Injectable()
export class Passkeys {
  constructor(@Inject(SITE) private readonly site: { readonly publicUrl: string }) {}

  get isAvailable(): boolean {
    return relyingPartyOf(this.site.publicUrl) !== undefined;
  }

  creationOptions(
    organisation: string,
    userName: string,
    handle: string,
    held: readonly Passkey[],
  ): Promise<{ challenge: string }> {
    return webAuthn().generateRegistrationOptions({
      rpID: this.party.id,
      rpName: organisation,
      userName,
      userDisplayName: userName,
      userID: new Uint8Array(Buffer.from(handle)),
      excludeCredentials: held.map(descriptorOf),
      authenticatorSelection: { residentKey: 'discouraged', userVerification: 'discouraged' },
    });
  }

  /** Undefined unless the browser's answer is to this challenge, on this site. */
  async created(
    credential: object,
    expectedChallenge: string,
  ): Promise<Omit<Passkey, 'name'> | undefined> {
    const response = credential as WebAuthn.RegistrationResponseJSON;
    // Attestation is refused: any make of key will do, and checking one would call its maker's host.
    if (!isUnattested(response)) return undefined;
    const outcome = await webAuthn()
      .verifyRegistrationResponse({ response, expectedChallenge, ...this.expected })
      .catch(() => undefined);
    if (!outcome?.verified) return undefined;
    const { id, publicKey, counter, transports } = outcome.registrationInfo.credential;
    return {
      credentialId: id,
      publicKey: Buffer.from(publicKey).toString('base64url'),
      counter,
      transports: [transports ?? []]
        .flat()
        .filter((each) => typeof each === 'string' && each.length < 20)
        .slice(0, 8),
    };
  }

  requestOptions(held: readonly Passkey[]): Promise<{ challenge: string }> {
    return webAuthn().generateAuthenticationOptions({
      rpID: this.party.id,
      allowCredentials: held.map(descriptorOf),
      userVerification: 'discouraged',
    });
  }

  /** The key's new counter, if the assertion is its answer to this challenge. */
  async counterAfter(
    assertion: object,
    expectedChallenge: string,
    passkey: Passkey,
  ): Promise<number | undefined> {
    const publicKey = new Uint8Array(Buffer.from(passkey.publicKey, 'base64url'));
    const outcome = await webAuthn()
      .verifyAuthenticationResponse({
        response: assertion as WebAuthn.AuthenticationResponseJSON,
        credential: { id: passkey.credentialId, publicKey, counter: passkey.counter },
        expectedChallenge,
        ...this.expected,
      })
      .catch(() => undefined);
    return outcome?.verified ? outcome.authenticationInfo.newCounter : undefined;
  }

  private get expected(): {
    expectedOrigin: string;
    expectedRPID: string;
    requireUserVerification: false;
  } {
    const { id, origin } = this.party;
    return { expectedOrigin: origin, expectedRPID: id, requireUserVerification: false };
  }

  private get party(): { id: string; origin: string } {
    const party = relyingPartyOf(this.site.publicUrl);
    if (party) return party;
    throw new Refused({
      code: 'invalid-request',
      detail: 'Passkeys need an https address with a host name.',
    });
  }
}

/** What a browser sends when no attestation is asked for: none, or the key's own signature. */
function isUnattested({ response }: WebAuthn.RegistrationResponseJSON): boolean {
  const helpers = createRequire(__filename)('@simplewebauthn/server/helpers') as typeof Helpers;
  try {
    const attestation = helpers.decodeAttestationObject(
      new Uint8Array(Buffer.from(response.attestationObject, 'base64url')),
    );
    return (
      ['none', 'packed'].includes(attestation.get('fmt')) && !attestation.get('attStmt').get('x5c')
    );
  } catch {
    return false;
  }
}
