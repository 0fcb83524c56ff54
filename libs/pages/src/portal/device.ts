/** In order, because each browser and system also claims to be those after it. */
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

/** Such as `Firefox · Windows`, from a `User-Agent`. Only our own words, since anyone can write one. */
export function deviceOf(agent = ''): string | undefined {
  const names = [BROWSERS, SYSTEMS].flatMap(
    (signs) => Object.entries(signs).find(([, sign]) => sign.test(agent))?.[0] ?? [],
  );
  return names.join(' · ') || undefined;
}
