import type { Text, Wording } from './wording';
import { english } from './wording-en';

export const chinese: Wording = (topic, setting) => {
  const { accountName, portal, securityMailbox } = setting;
  const text = (subject: string, ...paragraphs: string[]): Text => ({ subject, paragraphs });
  const dispute = `如果这不是您本人操作或申请的，请立即提出异议：发邮件至 ${securityMailbox}，或联系服务台。`;

  switch (topic.kind) {
    case 'claim-link':
      return text(
        `请领取您的${topic.temporary ? '临时' : '初始'}密码`,
        `您的账户 ${accountName} 有一个待领取的密码。请打开以下链接查看：`,
        topic.link,
        `密码只显示一次，请做好记录的准备。请在 ${topic.until} 之前用它登录并设置自己的密码。请勿转发本邮件。`,
      );
    case 'recovery-link':
      return text(
        '找回您的密码',
        `有人申请找回账户 ${accountName} 的密码。如果是您本人，请打开以下链接设置新密码：`,
        topic.link,
        `链接只能使用一次，有效期至 ${topic.until}。如果不是您本人，无需处理：您的密码没有改变。`,
      );
    case 'reset-notice':
      return text(
        '您的密码已被重置',
        `账户 ${accountName} 的密码已于 ${topic.at} 由 ${topic.by} 重置，旧密码已失效。`,
        dispute,
      );
    case 'change-notice': {
      const verb = topic.reset ? '重置' : '更改';
      return text(
        `您的密码已${verb}`,
        `账户 ${accountName} 的密码已于 ${topic.at} ${verb}。`,
        dispute,
      );
    }
    case 'contact-notice':
      return text(
        '您的联系邮箱已更改',
        `账户 ${accountName} 的邮箱地址已于 ${topic.at} 由 ${topic.by} 更改。本邮件同时发往新旧地址。`,
        dispute,
      );
    case 'questions-notice':
      return text(
        '您的安全问题已更改',
        `账户 ${accountName} 的安全问题已于 ${topic.at} 更改。`,
        dispute,
      );
    case 'expiry-reminder':
      return text(
        '您的密码即将过期',
        `账户 ${accountName} 的密码将于 ${topic.until} 过期。请在门户设置新密码：`,
        portal,
      );
    case 'requirements-notice': {
      const { minLength, minGroups, maxAgeDays } = topic.requirements;
      const rules = [
        minLength && `- 至少 ${minLength} 个字符`,
        minGroups && `- 至少包含五类字符中的 ${minGroups} 类`,
        maxAgeDays && `- 至少每 ${maxAgeDays} 天更改一次`,
      ];
      return text(
        `${topic.system} 的密码要求`,
        `您的账户 ${accountName} 可以访问 ${topic.system}，该系统对密码有更高的要求：`,
        rules.filter(Boolean).join('\n'),
        `如果您的密码不符合要求，请在门户更改：\n${portal}`,
      );
    }
    case 'group-notice':
      return text(
        `请领取群组 ${topic.group} 的密码`,
        `群组 ${topic.group} 有一个您尚未领取的密码，此前的密码均已失效。请以 ${accountName} 登录查看：`,
        portal,
      );
    case 'compromise-owner':
      return text(
        '您的密码被报告已泄露',
        `账户 ${accountName} 的密码于 ${topic.at} 被报告已泄露，现已无法登录任何系统。`,
        topic.revoked
          ? '请携带身份证明，联系服务台重置密码。'
          : `请立即登录门户并设置新密码：\n${portal}`,
        `如有疑问，请发邮件至 ${securityMailbox}。`,
      );
    case 'compromise-supervisor':
      return text(
        `${topic.subject} 的密码被报告已泄露`,
        `您是 ${topic.subject} 登记在案的主管。其密码于 ${topic.at} 被报告已泄露。`,
        `安全团队已收到通知：${securityMailbox}。`,
      );
    // The security mailbox belongs to no account, and so has no locale.
    case 'compromise-security':
    case 'integrity-alarm':
      return english(topic, setting);
  }
};
