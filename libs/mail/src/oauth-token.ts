import type { XOAuth2ProvisionCallback } from 'nodemailer/lib/xoauth2';

interface OAuthClient {
  readonly tokenUrl: string;
  readonly clientId: string;
  readonly clientSecret: string;
  readonly scope: string | null;
  /** Without one we use the client credentials grant, which nodemailer does not support. */
  readonly refreshToken: string | null;
}

interface TokenAnswer {
  readonly access_token?: unknown;
  readonly expires_in?: unknown;
  readonly error?: unknown;
}

const TIMEOUT_MS = 30_000;

/** nodemailer keeps the token, and asks again when it has expired or the server refuses it. */
export function tokenSource(client: OAuthClient): XOAuth2ProvisionCallback {
  return (_user, _renew, done) => {
    fetchToken(client).then(
      ({ token, expiresAt }) => {
        done(null, token, expiresAt);
      },
      (error: unknown) => {
        const { code, cause } = error as { code?: unknown; cause?: { code?: unknown } };
        const known = [cause?.code, code].find((each) => typeof each === 'string');
        done(Object.assign(new Error('No access token.'), { code: known ?? 'EOAUTH2' }));
      },
    );
  };
}

/** RFC 6749, sections 4.4 and 6. */
async function fetchToken(client: OAuthClient): Promise<{ token: string; expiresAt: number }> {
  const { clientId, clientSecret, scope, refreshToken } = client;
  const response = await fetch(client.tokenUrl, {
    method: 'POST',
    redirect: 'error',
    signal: AbortSignal.timeout(TIMEOUT_MS),
    body: new URLSearchParams({
      grant_type: refreshToken ? 'refresh_token' : 'client_credentials',
      client_id: clientId,
      ...(clientSecret && { client_secret: clientSecret }),
      ...(refreshToken && { refresh_token: refreshToken }),
      ...(scope && { scope }),
    }),
  });
  const answer = ((await response.json().catch(() => null)) ?? {}) as TokenAnswer;
  if (!response.ok || typeof answer.access_token !== 'string') {
    throw Object.assign(new Error(), { code: answer.error ?? `HTTP_${response.status}` });
  }
  const seconds = Number(answer.expires_in) || 300;
  // The token is renewed after nine tenths of its life, so that it cannot expire while in use.
  return { token: answer.access_token, expiresAt: Date.now() + seconds * 900 };
}
