// One DID, its owner's two browsers, two sites and the time. Every step in it is judged.
import { Account, Knowledge } from './account';
import { BrokenRule, judgeStep } from './oracle';
import { responseTo, Site } from './site';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;

/** One of the owner's computers. A restore from the phrase gives it a new wallet. */
class Seat {
  /** How far its clock is ahead. */
  skew = 0;
  /** How many more of the owner's writes its worker survives. */
  writesLeft = Infinity;
  /** The exchanges with hosts in the present step. */
  traffic = [];

  constructor(name) {
    this.name = name;
  }
}

export class World {
  time = Date.UTC(2026, 0, 1);
  sites = [new Site('example.com'), new Site('example.org')];
  seats = [new Seat('A'), new Seat('B')];
  account = new Account();
  /** The owner's files, the newest last. */
  backups = [];
  /** By file: `Knowledge.sightings` when it was made. */
  sightingsInBackups = new Map();
  downloads = [];
  sharedDrafts = [];
  /** The thief's copy of a wallet, once he has one. */
  loot = undefined;
  story = [];

  siteOf(did) {
    return this.sites.find(({ address }) => did.endsWith(`:${address}`));
  }

  /** Where the DID lives, as far as the first browser knows. */
  get site() {
    return this.siteOf(this.seats[0].view.did);
  }

  /** The other site counts once the DID has been there. */
  siteNumbered(number) {
    const other = this.sites.find((site) => site !== this.site);
    return number === 1 && (other.log || this.seats[0].view.formerDids.length > 0)
      ? other
      : this.site;
  }

  fail(rule, complaint) {
    throw new BrokenRule(rule, complaint, this.story);
  }

  /** Puts a browser on a seat's network and clock. */
  plugIn(browser, seat) {
    browser.setClock(this.time + seat.skew);
    browser.connect((url, init) => {
      const site = this.sites.find((each) => each.serves(url));
      const exchange = site?.answer(url, init, seat.knowledge) ?? { status: 0 };
      seat.traffic.push(exchange);
      return responseTo(exchange, this.time);
    });
  }

  /** `setUp` brings the DID into `browser`. The seat keeps its old wallet if that is refused. */
  async install(seat, browser, words, setUp) {
    this.story.push(`${seat.name} ${words}`);
    this.pass(MINUTE);
    this.plugIn(browser, seat);
    await browser.unlock();
    seat.traffic = [];
    const error = await setUp(browser).then(
      () => undefined,
      (refusal) => refusal,
    );
    if (error) {
      this.story.push(`  refused: ${error.code}`);
      return judgeStep(this, seat, { error, traffic: [], before: seat.view });
    }
    Object.assign(seat, { browser, knowledge: new Knowledge(), openReview: undefined });
    return judgeStep(this, seat, {
      intent: 'restore',
      traffic: seat.traffic,
      before: { written: [], log: [] },
    });
  }

  pass(duration) {
    this.time += duration;
    for (const { browser, skew } of this.seats) browser?.setClock(this.time + skew);
  }

  /** The owner does one thing. `meaning` tells the oracle what was meant by it. */
  async step(seat, words, act, meaning = {}) {
    const { browser } = seat;
    this.story.push(`${seat.name} ${words}`);
    this.pass(MINUTE);
    await browser.unlock();

    const step = { ...meaning, before: seat.view, traffic: (seat.traffic = []) };
    const { worker } = browser;
    worker.writesLeft = seat.writesLeft;
    try {
      step.result = (await act(browser)) ?? true;
    } catch (error) {
      step.error = error;
    }
    step.wasStopped = worker.hasStopped;
    seat.writesLeft = step.wasStopped ? Infinity : worker.writesLeft;
    worker.writesLeft = Infinity;
    if (step.wasStopped) browser.startWorker();
    if (step.wasStopped) this.story.push('  the worker stops');
    else if (step.error) this.story.push(`  refused: ${step.error.code}`);

    for (const site of this.sites) site.rememberState();
    await judgeStep(this, seat, step);
    return step;
  }

  /** Something happens outside the owner's wallets. */
  async happen(words, change) {
    this.story.push(words);
    await change();
    this.pass(MINUTE);
    for (const site of this.sites) site.rememberState();
    for (const seat of this.seats) await judgeStep(this, seat, { traffic: [], before: seat.view });
  }
}
