import { Blocked, inForceOn } from './history';
import { sum } from './numbers';

/** The quantity in an account's notices, if it gave any. */
function noticed(facts, type, day, { member, account, ticker }, limit) {
  const notices = facts
    .all(type)
    .filter((fact) => fact.date === day && fact.ticker === ticker)
    .filter((fact) => fact.member === member && fact.account === account);
  if (notices.length === 0) return undefined;
  const total = notices.find((notice) => !notice.exercise_id)?.quantity ?? sum(notices.map(({ quantity }) => quantity));
  if (total > limit) throw new Blocked('is for more than the position', notices.at(-1));
  return total;
}

/** Largest remainder. Ties go to the earlier of `sizes`. */
export function proRata(total, sizes) {
  const whole = sum(sizes);
  const shares = sizes.map((size) => Math.floor((total * size) / whole));
  const remainder = (index) => (total * sizes[index]) % whole;
  const favoured = [...sizes.keys()].sort((a, b) => remainder(b) - remainder(a)).slice(0, total - sum(shares));
  return shares.map((share, index) => share + (favoured.includes(index) ? 1 : 0));
}

/** For the positions in one option at its expiry, by member and account: how many are exercised or assigned. */
export function exercisesOf(facts, day, positions, isInTheMoney) {
  const policy = inForceOn(day, facts.all('OptionPolicySet'));
  const exercised = positions.map((position) => {
    const held = Math.max(position.quantity, 0);
    const notice = noticed(facts, 'OptionExercised', day, position, held);
    return notice ?? (held > 0 && policy?.automatic_exercise && isInTheMoney() ? held : 0);
  });
  const written = positions.map(({ quantity }) => Math.max(-quantity, 0));
  const notices = positions.map((position, index) => noticed(facts, 'OptionAssigned', day, position, written[index]));
  const sharing = written.map((size, index) => (notices[index] === undefined ? size : 0));
  let shares = [];
  if (policy?.pro_rata_assignment && sum(sharing) > 0) {
    const unassigned = sum(exercised) - sum(notices.map((notice) => notice ?? 0));
    if (sum(positions.map(({ quantity }) => quantity)) !== 0) throw new Blocked('needs both sides', policy);
    if (unassigned < 0 || unassigned > sum(sharing)) throw new Blocked('disagrees with the notices', policy);
    shares = proRata(unassigned, sharing);
  }
  return positions.map((_, index) => exercised[index] + (notices[index] ?? shares[index] ?? 0));
}
