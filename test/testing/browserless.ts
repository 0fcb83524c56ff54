import { TOTP } from 'otpauth';
import { PASSWORD, QUESTIONS, type World } from './world';

export interface Shown {
  status: number;
  headers: Headers;
  html: string;
  /** The page without its markup. */
  text: string;
  location: string | null;
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', quot: '"' };
const unescaped = (html: string) => html.replace(/&(amp|lt|quot);/g, (_, name) => ENTITIES[name]);

/** Keeps cookies and sends forms as a browser does, for tests that need no layout or script. */
export class Visitor {
  readonly cookies = new Map<string, string>();
  formToken = '';

  constructor(
    private readonly world: World,
    private readonly headers: Record<string, string> = {},
  ) {}

  get(path: string) {
    return this.send('GET', path);
  }

  /** With the token of the last page that had a form, unless the fields give another. */
  post(path: string, fields: Record<string, string | string[]> = {}, headers = {}) {
    const pairs = Object.entries({ formToken: this.formToken, ...fields }).flatMap(
      ([name, value]) => [value].flat().map((each): [string, string] => [name, each]),
    );
    return this.send('POST', path, new URLSearchParams(pairs).toString(), headers);
  }

  /** Opens a page and sends its form. */
  async submit(path: string, fields: Record<string, string | string[]> = {}) {
    await this.get(path);
    return this.post(path, fields);
  }

  async send(method: string, path: string, body?: string, headers = {}): Promise<Shown> {
    const reply = await this.world.call(
      method,
      path,
      body === undefined ? body : Buffer.from(body),
      {
        key: null,
        headers: {
          accept: 'text/html',
          cookie: [...this.cookies].map((cookie) => cookie.join('=')).join('; '),
          ...(body !== undefined && { 'content-type': 'application/x-www-form-urlencoded' }),
          ...this.headers,
          ...headers,
        },
      },
    );
    for (const cookie of reply.headers.getSetCookie()) {
      const [name, value] = cookie.split(';')[0].split('=');
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
    const html = typeof reply.body === 'string' ? reply.body : JSON.stringify(reply.body);
    this.formToken = /name="formToken" value="(\w+)"/.exec(html)?.[1] ?? this.formToken;
    const text = unescaped(html.replace(/<[^>]*>/g, ' ')).replace(/\s+/g, ' ');
    return {
      status: reply.status,
      headers: reply.headers,
      html,
      text,
      location: reply.headers.get('location'),
    };
  }
}

/** The password or key that a page shows once. */
export const secretOn = ({ html }: Shown) =>
  unescaped(/<code id="secret"[^>]*>([^<]*)</.exec(html)![1]);

export async function signedIn(
  world: World,
  accountName: string,
  password = PASSWORD,
  headers = {},
) {
  const visitor = new Visitor(world, headers);
  const { status, text } = await visitor.submit('/sign-in', { accountName, password });
  if (status !== 303) throw new Error(`${accountName} cannot sign in: ${text}`);
  // The session has a form token of its own.
  await visitor.get('/sign-out');
  return visitor;
}

export async function staffMember(world: World, accountName: string, ...roles: string[]) {
  await world.onboard(accountName);
  await world.must('PUT', `/v1/accounts/${accountName}/roles`, { roles });
  return signedIn(world, accountName);
}

export const twice = (newPassword: string) => ({ newPassword, confirmation: newPassword });

export const ANSWERS = Object.fromEntries(
  QUESTIONS.map(({ answer }, index) => [`answers.${index}.answer`, answer]),
);

/** What an authenticator app shows. The clock moves on first, since each code works once. */
export function nextCode(world: World, secret: string) {
  world.clock.advance(30_000);
  return new TOTP({ secret }).generate({ timestamp: Date.parse(world.clock.now()) });
}

/** Sets up an authenticator app on the pages. */
export async function enrolApp(world: World, visitor: Visitor, proof = {}) {
  const path = '/second-factor/authenticator';
  await visitor.submit(path, { currentPassword: PASSWORD, ...proof });
  const secret = secretOn(await visitor.get(`${path}/confirmation`));
  const shown = await visitor.post(`${path}/confirmation`, { code: nextCode(world, secret) });
  return { secret, codes: secretOn(shown).split('\n') };
}
