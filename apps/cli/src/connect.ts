import { PassledgerClient, type Limits } from '@passledger/client';

export const DEFAULT_URL = 'http://127.0.0.1:3000';

/** A client for the service that the environment names. No error repeats a setting's value. */
export function connect(limits: Limits = {}, env = process.env): PassledgerClient {
  const [url = DEFAULT_URL, key] = [env.PASSLEDGER_URL, env.PASSLEDGER_API_KEY].map((value) =>
    value?.trim() ? value.trim() : undefined,
  );
  if (key === undefined) {
    throw new Error(
      "Set PASSLEDGER_API_KEY. The first administrator's key is in admin.key in the data folder.",
    );
  }
  try {
    return new PassledgerClient({ ...limits, url, key });
  } catch (cause) {
    const { message } = cause as TypeError;
    throw new Error(
      message.replace('The url', 'PASSLEDGER_URL').replace('The key', 'PASSLEDGER_API_KEY'),
      { cause },
    );
  }
}
