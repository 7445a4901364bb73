// Valid did:webvh 1.0 logs that some resolver refuses. docs/methods.md says how each is known.
import { quote } from '../../data/printable';
import { parseTimestamp } from '../../data/timestamp';
import type { OtherResolvers } from '../../did/method/method';
import type { Version } from '../../did/log/version';
import type { WebLocation } from '../../did/address/web-location';
import { parseScidFirstDid } from './identifier';

const MAX_JAVA_INTEGER = 2 ** 31 - 1;
/** A lead this short has passed by the time that a review is read, signed and published. */
const PASSING_LEAD_MS = 5000;

export const otherResolvers: OtherResolvers = {
  addressCautions,
  changeCautions: (before, after) => [
    ...settingCautions(before, after),
    ...moveCautions(before, after),
  ],
  timeCautions(time, clock) {
    if ((parseTimestamp(time)?.seconds ?? 0) * 1000 <= clock + PASSING_LEAD_MS) return [];
    return [
      `This entry is dated ${time}, which is still to come. The Rust and Swiss resolvers refuse the log until then, so publish it afterwards.`,
    ];
  },
};

function addressCautions({ host }: WebLocation): string[] {
  const label = host.split('.').find((each) => !/^[a-z]./i.test(each));
  if (label === undefined) return [];
  return [
    `The Python resolver, didwebvh-py, refuses a DID on this domain, because its part ${quote(label)} ${/^\d/.test(label) ? 'starts with a digit' : 'has only one letter'}.`,
  ];
}

function* settingCautions(
  { control: before }: Version,
  { control: after }: Version,
): Generator<string> {
  const forGood = 'and a later entry does not cure that';
  if (after.ttl !== before.ttl && after.ttl === 0)
    yield `The Python resolver, didwebvh-py, refuses a log with a cache time of 0, ${forGood}. Use 1 second.`;
  if (after.ttl !== before.ttl && after.ttl > MAX_JAVA_INTEGER)
    yield `EECC's Java resolver refuses a log with a cache time above ${MAX_JAVA_INTEGER} seconds, ${forGood}.`;
  if (before.portable && !after.portable)
    yield `EECC's Java resolver refuses a log that turns portability off, ${forGood}.`;
}

function* moveCautions({ document: before }: Version, after: Version): Generator<string> {
  if (before.id === after.document.id) return;
  yield 'The Python resolver, didwebvh-py, will refuse the old DID, and resolve only the new one.';
  yield* addressCautions(parseScidFirstDid(after.document.id).location);
}
