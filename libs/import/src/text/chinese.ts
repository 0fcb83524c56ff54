import iconv from 'iconv-lite';
import { readText, splitLines } from './lines';

const FAMILY_NAMES =
  '王李张刘陈杨黄赵吴周徐孙马朱胡郭何林高罗郑梁谢宋唐许邓韩冯曹彭曾肖田董潘袁蔡蒋余于杜叶程魏苏吕丁任卢' +
  '姚沈钟姜崔谭陆范汪廖石金韦贾夏付方邹熊白孟秦邱侯江尹薛闫雷龙黎史陶贺毛段郝顾龚邵万覃武钱戴严欧莫孔向常汤';
const HEADING_STARTS = '账帐用邮电姓名密';

const HAN = /\p{Script=Han}+/gu;

/** In the Cyrillic and Greek code pages, these bytes are a capital and then small letters. */
const CAPITALISED_WORD = /^[\xc0-\xdf][\xdc-\xff]{3,}$/;

/**
 * Nearly any bytes decode as GB18030: Korean, Japanese, Big5 and Cyrillic all give Han characters.
 * In a real list of Chinese people most lines have a common family name, and by chance few do.
 */
export async function holdsChineseNames(path: string): Promise<boolean> {
  let [withHan, withName] = [0, 0];
  for await (const lines of splitLines(readText(path, 'gb18030'))) {
    for (const words of lines.map((line) => line.match(HAN))) {
      if (words) withHan += 1;
      if (words?.some(isLikelyName)) withName += 1;
    }
  }
  return withName >= 0.6 * withHan;
}

function isLikelyName(word: string): boolean {
  const first = word.charAt(0);
  if (HEADING_STARTS.includes(first)) return true;
  return (
    FAMILY_NAMES.includes(first) &&
    !CAPITALISED_WORD.test(iconv.encode(word, 'gb18030').toString('latin1'))
  );
}
