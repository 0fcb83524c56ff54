import { PRESETS } from '@passledger/domain';
import { checkPassword } from '@passledger/password-rules';
import { TEXTS } from '../../libs/pages/src/texts';

const READERS = [
  ['en', 'kettle drum river lantern moss violin harbour', /a number/, /a capital/],
  ['zh-Hans', '水壶 刺猬 石桥 灯笼 苔藓 提琴 港口 火车 月亮 地毯 奶酪 雨伞', /数字/, /大写/],
  ['zh-Hans', 'shuihu ciwei shiqiao denglong taixian tiqin', /数字/, /大写/],
] as const;

describe.each([
  ['anu', PRESETS.anu],
  ['nist', PRESETS.nist],
  ['a heightened policy', { ...PRESETS.anu, minLength: 30, minGroups: 4 }],
])("the portal's advice under %s", (_, policy) => {
  it.each(READERS)('leads a reader of %s from "%s" to a pass', (locale, known, number, capital) => {
    const advice = TEXTS[locale].passphrase(policy);
    const words = known.split(' ');
    const least = Number(/\d+/.exec(advice));
    let password = words.splice(0, 4).join(' ');
    while (password.length < least) password += ` ${words.shift()}`;
    const extras = [number.test(advice) ? '7' : '', capital.test(advice) ? 'K' : ''];

    expect(checkPassword(password + extras.join(''), policy, {})).toEqual([]);
    // It asks for nothing that the policy does not.
    expect(extras.filter(Boolean)).toHaveLength(Math.max(0, policy.minGroups - 2));
  });
});
