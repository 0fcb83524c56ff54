import type { englishRefusals } from './refusals-en';

export const chineseRefusals: typeof englishRefusals = {
  refusals: {
    'invalid-request': '表单中有无法识别的内容。请检查各项后重新提交。',
    'invalid-credentials': '当前密码不正确。请检查大写锁定键后重新输入。',
    locked: '错误次数过多，此浏览器已被暂时锁定。请稍后再试，或请服务台解除锁定。',
    'second-factor-required': '请输入验证器应用中的验证码，或一个恢复码。',
    forbidden: '您的账户无权使用此页面。如确有需要，请向管理员申请相应角色。',
    'proof-rejected': '身份证明未获通过。请携带有照片的证件前往服务台。',
    suspended: '您的访问权已被暂停。请联系服务台，了解原因及恢复方法。',
    'not-found': '此地址没有对应的页面。如果地址来自邮件，请检查是否复制完整。',
    'headers-too-large': '浏览器发送的内容过多。请清除本站的 Cookie。',
    'request-timeout': '表单提交超时。请检查网络连接后重新提交。',
    'already-exists': '该名称已被使用，请换一个。',
    'already-chosen': '您已设置过密码。请用它登录；如已忘记，请找回密码。',
    'already-collected': '您已领取过此密码。如已遗失，请联系安全团队更换。',
    'chosen-passwords-only': '请先用发给您的密码登录，系统会引导您设置自己的密码。',
    'minimum-age': '密码设置时间太短，暂时不能更改。请稍后再试，或请服务台协助重置。',
    'steps-pending': '在此之前还有步骤未完成。请返回首页继续。',
    closed: '该项目已关闭，无法再使用。请向服务台咨询替代办法。',
    'request-in-progress': '您的上一个请求仍在处理中。请稍候再刷新页面。',
    'link-gone':
      '此链接已被使用、已过期或已被新链接取代。请查看是否有更新的邮件，或向服务台申请新链接。',
    'body-too-large': '表单内容过长。请返回删减后重新提交。',
    'unsupported-media-type': '无法识别表单的提交方式。请刷新页面，并使用页面上的按钮提交。',
    'password-refused': '该密码不符合要求，请换一个。',
    'invalid-requirement': '该数值超出政策允许的范围，请在范围内重新填写。',
    'idempotency-key-reused': '此请求与之前的请求重复，但内容不同。请刷新页面后重新开始。',
    'rate-limited': '您所在网络的失败次数过多。请一分钟后再试。',
    'internal-error': '服务出现故障。请重试；如反复出现，请告知服务台。',
    'integrity-failure': '此页面所需的记录未通过安全校验，因此未被使用。请联系安全团队。',
    overloaded: '服务繁忙，请几秒钟后再试。',
    'store-unavailable': '服务暂时无法读取记录。请一分钟后再试。',
  },
  rules: ({ minLength, maxLength, minGroups, historySize }) => ({
    'too-short': {
      rule: `至少 ${minLength} 个字符`,
      advice: `请至少使用 ${minLength} 个字符。最简单的办法是再加一个词。`,
    },
    'too-long': { rule: `最多 ${maxLength} 个字符`, advice: `请缩短到 ${maxLength} 个字符以内。` },
    'invalid-characters': {
      rule: '不含制表符或隐藏字符',
      advice: '请去掉制表符等隐藏字符。如果是粘贴的，请改为手动输入。',
    },
    'too-few-groups': {
      rule: `至少包含以下 ${minGroups} 类：小写字母、大写字母、数字、标点符号或空格、汉字等其他字符`,
      advice: `请至少混合使用 ${minGroups} 类字符：小写字母、大写字母、数字、标点符号或空格、汉字等其他字符。`,
    },
    'account-name': {
      rule: '不含您的账户名',
      advice: '请去掉账户名，倒序或替换字符的写法也不可以。',
    },
    'personal-name': {
      rule: '不含您的名字或姓',
      advice: '请去掉您的名字和姓，倒序或替换字符的写法也不可以。',
    },
    'keyboard-pattern': {
      rule: '不是键盘上的简单排列、连续或重复的字符',
      advice: '密码中键盘排列、连续或重复的字符太多。',
    },
    'well-known': {
      rule: '不是常见密码，也不含他人可知的信息',
      advice: '这是常见或已泄露的密码，或含有生日、机构名称等他人可知的信息。',
    },
    reused: {
      rule: `不是最近使用过的 ${historySize} 个密码之一`,
      advice: '您使用过这个密码。请换一个从未用过的。',
    },
  }),
  passphrase: ({ minLength, minGroups }) =>
    `建议使用四个或更多互不相关的词，用空格隔开，总共至少 ${minLength} 个字符。` +
    (minGroups > 2 ? `再加一个数字${minGroups > 3 ? '和一个大写字母' : ''}。` : ''),
  faults: {
    accountName: '请输入账户名或完整的邮箱地址。',
    currentPassword: '请输入当前密码。',
    code: '请输入验证码或恢复码；如有通行密钥，也可使用通行密钥。',
    credential: '无法验证该通行密钥。请重试，或改用其他设备或密钥。',
    passkeyName: '请为通行密钥命名，不超过 60 个字符。',
    address: '请输入一个完整的邮箱地址，例如 name@example.org。',
    confirmation: '两次输入的新密码不一致。请在两栏中输入相同的密码。',
    acknowledged: '请勾选，确认您已阅读并将遵守这些政策。',
    questions: '请填写所有问题，且各个问题不能相同。',
    question: '请选择或填写一个问题，不超过 200 个字符。',
    answer: '请填写答案，不超过 200 个字符。',
    reason: '请说明发生了什么，不超过 2000 个字符。',
  },
  problemTitles: {
    403: '无法使用此页面',
    404: '找不到页面',
    410: '此链接已失效',
    429: '请稍候一分钟',
    500: '服务出现故障',
    503: '请稍后再试',
  },
  foreignForm: '表单已失效，未执行任何操作。请重新打开页面后再试。本网站需要启用 Cookie。',
  changeAllowedAt: (time) =>
    `密码设置时间太短，在 ${time} 之前不能更改。如无法等待，请联系服务台协助重置。`,
  dailyLimit: (hours) => `此操作已达到每日次数上限。请 ${hours} 小时后再试。`,
  wrongFactor:
    '验证码或通行密钥未通过验证。每个验证码只能使用一次，请等待下一个。多次输错后，即使正确也会被暂时拒绝。',
  wrongSignIn: [
    '账户名或密码不正确。请检查大写锁定键后重试。',
    '多次输错后，其来源会被暂时锁定：请稍后再试，或改用您登录过的浏览器。邮箱地址只属于一个账户时才能用于登录。',
    '如果发给您的密码已过期或已使用，或仍无法登录，请联系服务台。',
  ],
  wrongAnswers:
    '至少有一个答案不正确（不区分大小写和空格）。多次答错后此链接将失效。请重试，或请服务台协助重置。',
  groupReplacing: '群组密码正在更换。请一分钟后再试。',
  notAMember: '您不是该群组的成员。请联系管理员将您加入。',
};
