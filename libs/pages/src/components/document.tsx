import type { ComponentChildren, VNode } from 'preact';
import { useVisit } from '../visit';
import { PostForm } from './forms';
import { NotSent } from './messages';

export interface Link {
  readonly path: string;
  readonly label: string;
}

interface Props {
  readonly title: string;
  readonly area: 'portal' | 'console';
  readonly tabs: readonly Link[];
  /** Beside the account name, in the banner. */
  readonly tools?: ComponentChildren;
  readonly narrow?: boolean;
  readonly children: ComponentChildren;
}

/** The frame of every page. */
export function Document({ title, area, tabs, tools, narrow, children }: Props): VNode {
  const { locale, t, organisation, href, asset, problem, answers, showing } = useVisit();
  const [logo, colours] = [asset('logo'), asset('brand.css')];
  // The script gives this address to an answer that is not kept, so that Reload posts nothing.
  const address = !showing && answers?.page ? href(answers.page) : undefined;
  const service = area === 'portal' ? t.frame.service : 'Password console';
  return (
    <html lang={locale}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        <meta name="robots" content="noindex" />
        <title>{`${problem ? t.frame.errorPrefix : ''}${title} · ${organisation}`}</title>
        <link rel="icon" href={asset('icon.svg')} />
        <link rel="stylesheet" href={asset('pages.css')} />
        {area === 'console' && <link rel="stylesheet" href={asset('console.css')} />}
        {colours && <link rel="stylesheet" href={colours} />}
        <script type="module" src={asset('pages.js')} />
      </head>
      <body class={area} data-address={address}>
        <header class="banner">
          <a class="skip" href="#main">
            {t.frame.skip}
          </a>
          <div class="wrap">
            <a class="brand" href={href(area === 'portal' ? '/' : '/console')}>
              {logo ? (
                <img class="logo" src={logo} alt="" />
              ) : (
                <img src={asset('icon.svg')} alt="" width="40" height="40" />
              )}
              <span>
                <strong>{organisation}</strong> {service}
              </span>
            </a>
            <div class="tools">
              {tools}
              <SignedIn />
            </div>
          </div>
        </header>
        {tabs.length > 0 && <Tabs tabs={tabs} />}
        <main id="main" class={narrow ? 'wrap narrow' : 'wrap'} tabindex={-1}>
          <NotSent />
          {children}
        </main>
        <Footer />
      </body>
    </html>
  );
}

function Footer(): VNode {
  const { t, helpContact, securityMailbox, timeZone } = useVisit();
  return (
    <footer>
      <div class="wrap">
        {helpContact && (
          <p class="help as-typed">
            {t.frame.help}
            {helpContact}
          </p>
        )}
        <p>
          {t.frame.incidents}
          <a href={`mailto:${securityMailbox}`}>{securityMailbox}</a>
        </p>
        <p>{t.frame.timeZone(timeZone)}</p>
      </div>
    </footer>
  );
}

function Tabs({ tabs }: Pick<Props, 'tabs'>): VNode {
  const { t, href, route } = useVisit();
  const isCurrent = (path: string): boolean => route === path || route.startsWith(`${path}/`);
  return (
    <nav class="tabs" aria-label={t.frame.sections}>
      <ul class="wrap">
        {tabs.map(({ path, label }) => (
          <li>
            <a href={href(path)} aria-current={isCurrent(path) ? 'page' : undefined}>
              {label}
            </a>
          </li>
        ))}
      </ul>
    </nav>
  );
}

function SignedIn(): VNode | null {
  const { t, session, href } = useVisit();
  if (!session) return null;
  return (
    <>
      <span class="who">{session.accountName}</span>
      {/* A temporary password cannot sign in again, so its holder is asked first. */}
      {session.account.password.kind === 'temporary' ? (
        <a href={href('/sign-out')}>{t.signOut.title}</a>
      ) : (
        <PostForm action="/sign-out">
          <button>{t.signOut.title}</button>
        </PostForm>
      )}
    </>
  );
}
