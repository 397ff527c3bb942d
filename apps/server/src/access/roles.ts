/** An operator reads and writes, an auditor reads everything, and a member reads its own. */
export const ROLES = ['operator', 'auditor', 'member'] as const;
export type Role = (typeof ROLES)[number];
