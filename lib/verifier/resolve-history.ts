import type { DidUrl } from '../did/did-url';
import type { Version } from '../did/version';
import { requireDid, requireHead, type History } from './history';
import type { DocumentMetadata, Resolution } from './resolution';
import { selectVersion } from './select-version';

export function resolveInHistory(history: History, url: DidUrl): Resolution & { version: Version } {
  const selected = selectVersion(history, url.query);
  const version = selected ?? requireHead(history);
  requireDid(history, url.did);

  const { method, versions, error, warnings } = history;
  const isWithheld = version.deactivated && !selected;
  return {
    version,
    document: isWithheld ? null : method.withImplicitServices(version.document),
    metadata: metadataOf(version, versions),
    warnings: error ? [...warnings, error.toProblem()] : warnings,
  };
}

/** Numbers are strings here because DID Resolution metadata has no integers. */
function metadataOf(version: Version, versions: Version[]): DocumentMetadata {
  const [first = version] = versions;
  const latest = versions.at(-1) ?? version;
  const { portable, ttl, witnessPolicy, watchers } = latest.control;
  return {
    versionId: version.versionId,
    versionTime: version.time,
    created: first.time,
    updated: latest.time,
    scid: version.scid,
    portable,
    deactivated: latest.deactivated,
    ttl: String(ttl),
    witness: witnessPolicy
      ? {
          threshold: String(witnessPolicy.threshold),
          witnesses: witnessPolicy.witnesses.map((id) => ({ id })),
        }
      : {},
    watchers,
  };
}
