/** How people write their letters on a keyboard that lacks them. */
const DIGRAPHS = spellings('ä:ae ö:oe ü:ue ø:oe å:aa đ:dj');
const ROMANISED = spellings(
  'а:a б:b в:v г:g ґ:g д:d е:e ё:e є:ye ж:zh з:z и:i і:i ї:yi й:y к:k л:l м:m н:n о:o п:p р:r ' +
    'с:s т:t у:u ф:f х:kh ц:ts ч:ch ш:sh щ:shch ъ: ы:y ь: э:e ю:yu я:ya ' +
    'α:a β:v γ:g δ:d ε:e ζ:z η:i θ:th ι:i κ:k λ:l μ:m ν:n ξ:x ο:o π:p ρ:r σ:s ς:s τ:t υ:y ' +
    'φ:f χ:ch ψ:ps ω:o',
);

function spellings(pairs: string): Map<string, string> {
  return new Map(pairs.split(' ').map((pair) => [pair.charAt(0), pair.slice(2)]));
}

/** A name as it is written, then as it is typed in ASCII: Müller as mueller, Иван as ivan. */
export function latinSpellings(name: string): [string, string] {
  const typed = name
    .normalize('NFC')
    .toLowerCase()
    .replace(/ο[υύ]/g, 'ou')
    .replace(
      /\P{ASCII}/gu,
      (letter) =>
        DIGRAPHS.get(letter) ??
        ROMANISED.get(letter) ??
        ROMANISED.get(letter.normalize('NFD').charAt(0)) ??
        letter,
    );
  return [name, typed];
}
