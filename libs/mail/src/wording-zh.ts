import type { RecoveryObstacle } from '@passledger/domain';
import type { Text, Wording } from './wording';
import { english } from './wording-en';

const GUESSED = { password: '密码', 'security-answers': '安全问题答案', 'second-factor': '验证码' };

const LOCKED_OUT = {
  browser: '您曾登录过的一个浏览器',
  anyone: '您未曾登录过的浏览器和程序',
  all: '所有系统和浏览器',
};

const OBSTACLES: Record<RecoveryObstacle, string> = {
  privileged: '该账户具有员工角色，只能由管理员重置',
  suspended: '该账户已被暂停或已到期',
  'no-chosen-password': '该账户没有您自己设置的密码，或密码已被吊销',
  'no-questions': '尚未设置安全问题',
  'unconfirmed-address': '邮箱地址已被更改，而您尚未确认',
  'too-many-links': '当天的链接已全部发出',
};

const FACTOR_CHANGES = {
  added: '已添加第二验证因素',
  removed: '已移除一个第二验证因素',
  reset: '已移除全部第二验证因素',
  'codes-renewed': '已生成新的恢复码',
  'code-used': '已使用一个恢复码',
};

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
        `账户 ${accountName} 的密码将于 ${topic.until} ${topic.system ? `对 ${topic.system} ` : ''}过期。请在门户设置新密码：`,
        portal,
      );
    case 'expired-notice':
      return topic.issued
        ? text(
            '发给您的密码已过期',
            `为账户 ${accountName} 发放的密码已于 ${topic.at} 过期，而您尚未设置自己的密码。请联系服务台重新获取。`,
          )
        : text(
            '您的密码已过期',
            `账户 ${accountName} 的密码已于 ${topic.at} 过期，现在只能用于登录门户。请登录门户设置新密码：`,
            portal,
          );
    case 'end-reminder':
      return text(
        '您的账户即将到期',
        `您的账户 ${accountName} 将于 ${topic.until} 到期。到期后将无法登录，请提前保存所需资料。`,
        '如需继续使用该账户，请联系您的主管或服务台。',
      );
    case 'requirements-notice': {
      const { minLength, minGroups, maxAgeDays, secondFactor } = topic.requirements;
      const rules = [
        minLength && `- 至少 ${minLength} 个字符`,
        minGroups && `- 至少包含五类字符中的 ${minGroups} 类`,
        maxAgeDays && `- 至少每 ${maxAgeDays} 天更改一次`,
        secondFactor && '- 验证器应用生成的验证码（请在门户中设置）',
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
    case 'lock-notice': {
      const { from } = topic;
      const source = 'name' in from ? ` ${from.name} ` : LOCKED_OUT[from.kind];
      return text(
        '您的账户失败尝试次数过多',
        `${topic.at}，因${GUESSED[topic.secret]}错误次数过多，账户 ${accountName} 已对${source}锁定，直至 ${topic.until}。`,
        topic.secret === 'second-factor'
          ? `尝试者知道您的密码。如果不是您本人，请立即报告：\n${portal}compromise`
          : '如果是您本人，请稍候，或请服务台解除锁定。如果不是，请检查是否有设备仍保存着旧密码。',
        `如有疑问，请发邮件至 ${securityMailbox}。`,
      );
    }
    case 'recovery-declined':
      return text(
        '无法通过邮件找回您的密码',
        `有人申请找回账户 ${accountName} 的密码，但无法办理，因为${OBSTACLES[topic.obstacle]}。`,
        '如果是您本人，请携带身份证明联系服务台。如果不是，无需处理：您的密码没有改变。',
      );
    case 'address-link':
      return text(
        '请确认您的备用邮箱',
        `账户 ${accountName} 的所有者希望将本邮箱设为备用邮箱。如果是您本人，请打开以下链接并登录：`,
        topic.link,
        `链接只能使用一次，有效期至 ${topic.until}。如果不是您本人，无需处理。`,
      );
    case 'factor-notice':
      return text(
        FACTOR_CHANGES[topic.change],
        `账户 ${accountName} ${FACTOR_CHANGES[topic.change]}。时间：${topic.at}；操作者：${topic.by}。`,
        dispute,
      );
    case 'import-notice':
      return text(
        '您的密码必须更改',
        `账户 ${accountName} 的密码不符合现行标准，只能使用到 ${topic.until}。请在此之前到门户设置新密码：`,
        portal,
      );
    // The security mailbox belongs to no account, and so has no locale.
    case 'compromise-security':
    case 'admin-key-alert':
    case 'spread-alert':
    case 'webhook-alert':
    case 'integrity-alarm':
      return english(topic, setting);
  }
};
