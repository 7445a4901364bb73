// Holds a browser to the rules after each step. It only reads, so it never repairs what it judges.
import { RULES } from './rules';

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
  // Each rule holds at every address that the DID has had, until the owner gives it up.
  const names = new Set(view.log.map(({ state }) => state.id)).add(view.did);
  for (const site of [...names]
    .filter((did) => !view.givenUp.includes(did))
    .map((did) => world.siteOf(did))) {
    const facts = { step, view, account, site, time, clock: time + seat.skew };
    for (const [rule, check] of Object.entries(RULES)) {
      const complaint = await check({ ...facts, knowledge: knowledge.at(site) });
      if (complaint) complain(rule, `${complaint} (${site.address})`);
    }
  }
}
