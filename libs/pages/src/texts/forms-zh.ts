import type { englishForms } from './forms-en';

export const chineseForms: typeof englishForms = {
  notSent: '您的表单未提交。',
  signInFirst: '会话已结束，因此未执行任何操作。请登录后重新提交。',
  restored: '您填写的内容已恢复（密码和答案除外）。请核对后重新提交。',
  secretShown: '此内容只显示一次，无法再次显示。如未保存，请重新获取。',
  lost: {
    title: '表单内容已不再保留',
    text: '会话结束时，该表单未能提交。如果此后尚未重新提交，请打开表单重新填写。',
  },
  unknown: {
    title: '结果尚未确定',
    text: '表单已收到，但仍在处理中或已被中断。请稍后刷新本页。如果仍无变化，请先确认操作是否已生效，再重新填写。',
  },
  gone: {
    title: '此页面已不再保留',
    text: '表单的结果仅为提交它的会话保留。没有重复执行任何操作。',
  },
};
