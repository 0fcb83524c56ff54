/** The order matters: a `User-Agent` also names some of the browsers and systems listed after its own. */
const BROWSERS = {
  Edge: /Edg(e|A|iOS)?\//,
  Opera: /OPR\//,
  'Samsung Internet': /SamsungBrowser\//,
  WeChat: /MicroMessenger\//,
  Firefox: /Firefox\/|FxiOS\//,
  Chrome: /Chrome\/|CriOS\//,
  Safari: /Safari\//,
};

const SYSTEMS = {
  Windows: /Windows/,
  iOS: /iPhone|iPad/,
  macOS: /Macintosh/,
  Android: /Android/,
  ChromeOS: /CrOS/,
  Linux: /Linux/,
};

/** Gives a label such as `Firefox · Windows`. The header itself is never shown: anyone can forge it. */
export function deviceOf(agent = ''): string | undefined {
  const names = [BROWSERS, SYSTEMS].flatMap(
    (signs) => Object.entries(signs).find(([, sign]) => sign.test(agent))?.[0] ?? [],
  );
  return names.join(' · ') || undefined;
}
