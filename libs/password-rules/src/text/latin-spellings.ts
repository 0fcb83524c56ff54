import { normalForm } from '@passledger/domain';
import { CHARACTERS } from '../tables/characters';

/** How people write their letters on a keyboard that lacks them. */
const DIGRAPHS = spellings('ä:ae ö:oe ü:ue ø:oe å:aa đ:dj');
const ROMANISED = spellings(
  'а:a б:b в:v г:g ґ:g д:d е:e ё:e є:ye ж:zh з:z и:i і:i ї:yi й:y к:k л:l м:m н:n о:o п:p р:r ' +
    'с:s т:t у:u ф:f х:kh ц:ts ч:ch ш:sh щ:shch ъ: ы:y ь: э:e ю:yu я:ya ' +
    'α:a β:v γ:g δ:d ε:e ζ:z η:i θ:th ι:i κ:k λ:l μ:m ν:n ξ:x ο:o π:p ρ:r σ:s ς:s τ:t υ:y ' +
    'φ:f χ:ch ψ:ps ω:o',
);
/** Family names that are not spelt as their character is usually read. */
const FAMILY_NAMES = spellings(
  '김:kim 이:lee 박:park 최:choi 정:jung 강:kang 조:cho 윤:yoon 임:lim 오:oh 신:shin 권:kwon ' +
    '안:ahn 유:yoo 문:moon 고:ko 曾:zeng 单:shan 單:shan 解:xie 仇:qiu 区:ou 區:ou 朴:piao 查:zha ' +
    '沈:shen 翟:zhai 乐:yue 樂:yue 缪:miao 覃:qin 吕:lv 呂:lv',
);
/** A whole Chinese or Korean name in one field ends with the given name. */
export const WHOLE_NAME = /^([\p{sc=Han}\p{sc=Hangul}]{1,2})([\p{sc=Han}\p{sc=Hangul}]{2})$/u;

function spellings(pairs: string): Map<string, string> {
  return new Map(pairs.split(' ').map((pair) => [pair.charAt(0), pair.slice(2)]));
}

/** A name as it is written, then as it is typed in ASCII: Müller as mueller, 小明 as xiaoming. */
export function latinSpellings(name: string): [string, string, string] {
  const words = normalForm(name, 'NFC').toLowerCase().replace(WHOLE_NAME, '$1 $2').split(' ');
  const typed = words.map((word) => word.replace(/ο[υύ]/g, 'ou').replace(/\P{ASCII}/gu, inLatin));
  const customary = words.map((word, index) => FAMILY_NAMES.get(word) ?? typed[index]);
  return [name, typed.join(' '), customary.join(' ')];
}

function inLatin(letter: string): string {
  const parts = normalForm(letter, 'NFD');
  return (
    DIGRAPHS.get(letter) ??
    ROMANISED.get(letter) ??
    ROMANISED.get(parts.charAt(0)) ??
    fromTable(letter) ??
    Array.from(parts, (part) => fromTable(part) ?? part).join('')
  );
}

function fromTable(letter: string): string | undefined {
  return CHARACTERS.romanised.find(([, letters]) => letters.includes(letter))?.[0];
}
