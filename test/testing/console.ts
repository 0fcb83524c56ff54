import { staffMember, type Shown, type Visitor } from './browserless';
import { World } from './world';

/** With one member of staff for each role, who is named after it. */
export async function staffWorld(...roles: string[]) {
  const world = await World.start({ PASSLEDGER_TIME_ZONE: 'Australia/Sydney' });
  for (const role of roles) await staffMember(world, role, role);
  return world;
}

export const linkTo = ({ html }: Shown, label: string) =>
  new RegExp(`href="([^"]*)"(?: aria-label="${label}"|>${label}<)`)
    .exec(html)![1]
    .replaceAll('&amp;', '&');

/** The page that a form leads to. */
export async function follow(visitor: Visitor, posting: Promise<Shown>) {
  const { location, text } = await posting;
  if (!location) throw new Error(`The form led nowhere: ${text}`);
  return visitor.get(location);
}

/** The page's inputs and text areas as they are filled in, with every box ticked. */
export function formOn({ html }: Shown): Record<string, string> {
  const inputs = [...html.matchAll(/<input[^>]* name="([^"]*)"[^>]* value="([^"]*)"/g)];
  const areas = [...html.matchAll(/<textarea[^>]* name="([^"]*)"[^>]*>([^<]*)/g)];
  return Object.fromEntries([...inputs, ...areas].map(([, name, value]) => [name, value]));
}
