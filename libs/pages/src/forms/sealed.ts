import { deflateSync, inflateSync } from 'node:zlib';
import { Sealer, sha256 } from '@passledger/crypto';

const CONTEXT = 'form';

function sealerOf(secret: string): Sealer {
  return new Sealer(Buffer.from(sha256(`${CONTEXT} ${secret}`), 'hex'));
}

/** Encrypts text under a secret that only the browser has, so that the master key cannot open it. */
export function seal(text: string, secret: string): string {
  return sealerOf(secret).seal(deflateSync(text).toString('base64'), CONTEXT).toString('base64');
}

/** Undefined if the text was sealed under another secret. */
export function unseal(sealed: string, secret: string): string | undefined {
  const packed = sealerOf(secret).open(Buffer.from(sealed, 'base64'), CONTEXT);
  return packed && inflateSync(Buffer.from(packed, 'base64')).toString();
}

/**
 * A form's answer opens only while its session is `live`, unless the form itself has `ended` that
 * session, as when staff report their own password, or has also `signedOut` the browser.
 */
export function pageSecrets(
  submissionId: string,
  sessionToken: string,
): Record<'live' | 'ended' | 'signedOut', string> {
  return {
    live: `${submissionId} live ${sessionToken}`,
    ended: `${submissionId} ended ${sessionToken}`,
    signedOut: submissionId,
  };
}
