import type { DidDocument } from '../../did/document/document';
import type { DidMethod } from '../../did/method/method';
import { witnessParameterOf } from './witness-parameter';

/** For every format with a `did.jsonl`. Numbers are strings, because DID Resolution metadata has no integers. */
export function logAnswer(
  complete: (document: DidDocument) => DidDocument,
): DidMethod['answerFor'] {
  return (version, { versions }, isSelected) => {
    const [first = version] = versions;
    const latest = versions.at(-1) ?? version;
    const { portable, ttl, witnessPolicy, watchers } = latest.control;
    return {
      document: version.deactivated && !isSelected ? null : complete(version.document),
      metadata: {
        versionId: version.versionLabel ?? version.versionId,
        versionTime: version.time,
        created: first.time,
        updated: latest.time,
        scid: version.scid,
        portable,
        deactivated: latest.deactivated,
        ttl: String(ttl),
        witness: witnessPolicy
          ? { ...witnessParameterOf(witnessPolicy), threshold: String(witnessPolicy.threshold) }
          : {},
        watchers,
      },
    };
  };
}
