// A stored fault keeps only its words, so those are also how a screen learns which request failed.

const PLAIN_REASONS: [said: RegExp, words: string][] = [
  // Chrome and Firefox say this of every failed request, whatever its cause.
  [
    /^(Failed to fetch|NetworkError when attempting to fetch resource\.)$/,
    'the browser does not say why',
  ],
  [/\b(ENOTFOUND|EAI_AGAIN)\b/, 'its name could not be looked up'],
  [/\bECONNREFUSED\b/, 'the host refused the connection'],
  [/\bECONNRESET\b|socket hang up/, 'the host broke off the connection'],
  [/\b(ENETUNREACH|EHOSTUNREACH|ETIMEDOUT)\b/, 'no connection could be made'],
];

export function unreachableMessage(url: string, reason: string): string {
  const words = PLAIN_REASONS.find(([said]) => said.test(reason))?.[1] ?? reason;
  return `${url} could not be reached (${words}).`;
}

export function unreachableUrlsIn(message: string): string[] {
  return (message.match(/https?:\/\/\S+(?= could not be reached \()/g) ?? []).filter((url) =>
    URL.canParse(url),
  );
}
