/** Gives the IP addresses of a host name. */
export type Lookup = (host: string) => Promise<string[]>;
