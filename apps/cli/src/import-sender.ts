import type { SendBatch } from '@passledger/import';

export function importSender(flags: {
  dryRun: boolean;
  issueInitialPasswords: boolean;
}): SendBatch {
  const { PASSLEDGER_URL: url = 'http://127.0.0.1:3000', PASSLEDGER_API_KEY: key } = process.env;
  if (!key) throw new Error("Set PASSLEDGER_API_KEY to an administrator's key.");
  return async (accounts) => {
    const response = await fetch(`${url.replace(/\/+$/, '')}/v1/imports`, {
      method: 'POST',
      headers: { authorization: `Bearer ${key}`, 'content-type': 'application/json' },
      body: JSON.stringify({ accounts, ...flags }),
      signal: AbortSignal.timeout(120_000),
    }).catch((cause: unknown) => {
      throw new Error(`The service at ${url} did not answer. Check PASSLEDGER_URL.`, { cause });
    });
    const body = (await response.json().catch(() => ({}))) as {
      items?: Awaited<ReturnType<SendBatch>>;
      detail?: string;
    };
    if (response.ok && body.items) return body.items;
    throw new Error(`The service answered ${response.status}. ${body.detail ?? ''}`.trim());
  };
}
