// Holds a browser to the rules after each step. It only reads, so it never repairs what it judges.
import { RULES, RULES_AFTER_A_MOVE } from './rules';

export class BrokenRule extends Error {
  constructor(rule, complaint, story) {
    super([`${rule}: ${complaint}`, ...story.map((line) => `  ${line}`)].join('\n'));
    Object.assign(this, { name: 'BrokenRule', rule });
  }
}

export async function judgeStep(world, seat, step) {
  const { account, time } = world;
  const { knowledge } = seat;
  const complain = (rule, complaint) => world.fail(rule, `in ${seat.name}, ${complaint}`);

  seat.traffic = [];
  let view;
  try {
    await seat.browser.unlock();
    view = seat.view = await seat.browser.read();
  } catch (error) {
    return complain('screens-open', `${error.code}: ${error.message}`);
  }
  if (seat.traffic.length > 0) complain('reading-asks-no-host', 'a screen has fetched something');

  account.noteStep(step, view);
  knowledge.noteStep(step, view);
  const site = world.siteOf(view.did);
  const facts = { step, view, account, knowledge, site, time, clock: time + seat.skew };
  for (const [rule, check] of Object.entries(account.hasMoved ? RULES_AFTER_A_MOVE : RULES)) {
    const complaint = await check(facts);
    if (complaint) complain(rule, complaint);
  }
}
