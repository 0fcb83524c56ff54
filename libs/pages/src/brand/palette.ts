type Colour = readonly number[];

const BLACK: Colour = [0, 0, 0];
const WHITE: Colour = [255, 255, 255];

/** The accent's least contrast. WCAG asks for 4.5, and the rest is a margin for tints and hovering. */
const ACCENT_CONTRAST = 6.5;
const DARK_SURFACE: Colour = [0x18, 0x21, 0x2c];

/** WCAG 2's relative luminance. */
function luminance(colour: Colour): number {
  const [red = 0, green = 0, blue = 0] = colour
    .map((channel) => channel / 255)
    .map((share) => (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function contrast(one: Colour, other: Colour): number {
  const ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** Black or white, one of which reaches 4.5 to 1 on any colour. */
function inkOn(ground: Colour): Colour {
  return contrast(WHITE, ground) >= contrast(BLACK, ground) ? WHITE : BLACK;
}

/** The colour, shaded no further than it takes to read well on this ground. */
function readableOn(ground: Colour, colour: Colour): Colour {
  const [ink = 0] = inkOn(ground);
  for (let share = 0; ; share += 0.02) {
    const shade = colour.map((channel) => Math.round(channel + (ink - channel) * share));
    if (contrast(shade, ground) >= ACCENT_CONTRAST) return shade;
  }
}

const hex = (colour: Colour): string => `#${Buffer.from(colour).toString('hex')}`;

/** The CSS variables for a brand colour such as `#7a1f3d`. Only the banner uses it unshaded. */
export function paletteOf(written: string): string {
  const colour = [...Buffer.from(written.slice(1), 'hex')];
  const ink = hex(inkOn(colour));
  return `:root {
  --banner: ${hex(colour)};
  --banner-edge: var(--accent);
  --banner-focus: ${ink};
  --on-banner: ${ink};
  --on-banner-muted: ${ink};
  --accent: ${hex(readableOn(WHITE, colour))};
}
@media (prefers-color-scheme: dark) {
  :root {
    --accent: ${hex(readableOn(DARK_SURFACE, colour))};
  }
}
`;
}
