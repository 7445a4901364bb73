import { documentKeys, forgeLog, keyNamed } from '../tests/support/forge';

/** A did:webvh 1.0 log that rotates under pre-rotation at every entry, about 1.4 kB each. */
export function longLog(length, address = 'example.com') {
  const keys = Array.from({ length: length + 1 }, (_, index) => keyNamed(`update ${index}`));
  const steps = keys.slice(0, length).map((key, index) => ({
    by: key,
    parameters: { updateKeys: [key.multikey], nextKeyHashes: [keys[index + 1].hash] },
    state: {
      '@context': ['https://www.w3.org/ns/did/v1', 'https://w3id.org/security/multikey/v1'],
      ...documentKeys({
        auth: [keyNamed('auth'), 'authentication'],
        assert: [keyNamed('assert'), 'assertionMethod'],
      }),
      alsoKnownAs: ['https://example.com/about', `did:web:example.com:people:${'a'.repeat(120)}`],
      service: [
        {
          id: '#home',
          type: 'LinkedDomains',
          serviceEndpoint: `https://example.com/releases/${index}`,
        },
      ],
    },
  }));
  return { log: forgeLog(steps, { address }), nextKey: keys[length].secretMultikey };
}
