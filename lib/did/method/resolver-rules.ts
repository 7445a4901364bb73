/** What a specification asks of a resolver that remembers, beyond keeping to the `ttl`. */
export interface ResolverRules {
  /** Only the host can say which version is the latest, so no time in a cache is allowed. */
  asksEveryTime?: boolean;
  /** A fork counts as fraud, and the DID stays invalid whatever the host serves later. */
  isForkFinal?: boolean;
  /** A named version is answered from what is known, and the result says where it came from. */
  answersFromArchive?: boolean;
  /** Where a gateway that is trusted answers for a DID URL. */
  thinUrl?: (gateway: string, didUrl: string) => string;
  /** The SCID in a DID, by which its watchers serve the log. */
  watchedScidOf?: (did: string) => string | undefined;
}
