import { followMoves, LogbookError, resolve, type Network } from '../lib/index';

/** A log can list any number of former names, and each one that is tried costs a request. */
const MAX_FORMER_NAMES = 4;

/** The site's accounts, by the DID that last signed in to each. */
export class Accounts {
  private readonly numbers = new Map<string, number>();

  private opened = 0;

  constructor(private readonly network: Network) {}

  /** Takes a DID whose sign-in has been verified. */
  async numberOf(did: string): Promise<number> {
    // It is asked at every sign-in, since the old address may show the move only after the first.
    const known = (await this.formerNameOf(did)) ?? did;
    const number = this.numbers.get(known) ?? ++this.opened;
    this.numbers.delete(known);
    this.numbers.set(did, number);
    return number;
  }

  /** Anyone can claim a former name. Only the log at that name's own address can confirm it. */
  private async formerNameOf(did: string): Promise<string | undefined> {
    const claimed = (await resolve(did, this.network)).didDocument?.alsoKnownAs;
    const names = (Array.isArray(claimed) ? claimed : []).filter(
      (name) => typeof name === 'string',
    );
    for (const name of names
      .filter((each) => each !== did && this.numbers.has(each))
      .slice(-MAX_FORMER_NAMES)) {
      const present = await followMoves(name, this.network).catch((error: unknown) => {
        if (!(error instanceof LogbookError)) throw error;
      });
      if (present === did) return name;
    }
    return undefined;
  }
}
