import { createHash } from 'node:crypto';

export const DEFAULT_PREFIX = 'ajuste';

// With `.ledger.v1.` between them, these two stay within Kafka's 249 characters.
export const MAX_PREFIX_LENGTH = 64;
const MAX_MEMBER_LENGTH = 160;

/**
 * Letters keep their case, which Kafka tells apart. It takes `.` and `_` for the same, so both are escaped with all
 * that it forbids: `_` and two hex digits for each UTF-8 byte. No escape gives `__`, which marks a shortened name.
 */
function escapeMember(member: string): string {
  const escaped = member.replace(/[^A-Za-z0-9-]/gu, (character) =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '_$&'),
  );
  if (escaped.length <= MAX_MEMBER_LENGTH) return escaped;
  const mark = `__${createHash('sha256').update(member).digest('hex')}`;
  return escaped.slice(0, MAX_MEMBER_LENGTH - mark.length) + mark;
}

export const ledgerTopic = (prefix: string, member: string): string => `${prefix}.ledger.v1.${escapeMember(member)}`;
export const factsTopic = (prefix: string): string => `${prefix}.facts.v1`;
export const rejectedTopic = (prefix: string): string => `${factsTopic(prefix)}.rejected`;
export const factsGroup = (prefix: string): string => `${prefix}.facts`;
