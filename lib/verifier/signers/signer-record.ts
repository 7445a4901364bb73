import type { LogbookError, Problem } from '../../data/error';
import type { History } from '../../resolver/history/history';
import type { Resolution } from '../../resolver/resolution';

/** A DID's history, as the address in its name shows it. */
export interface SignerHistory {
  history: History;
  warnings?: Problem[];
  /** On a history that came from a cache. Gives a longer one, if the host has that. */
  askAgain?: () => Promise<SignerHistory | undefined>;
  /** The name that the DID has now. `history` is then that address's, under the name that was asked for. */
  movedTo?: string;
  /** A former address has more entries than the present one, so a signature must hold in those too. */
  longer?: History;
  /** Why a move that `history` ends in could not be followed. */
  obstacle?: LogbookError;
}

/** What is known of a DID that signed: its whole history, or only how it stands today. */
export type SignerRecord = SignerHistory | { history?: undefined; resolution: Resolution };

export type SignerSource = (did: string) => Promise<SignerRecord>;
