import type { Problem } from '../../data/error';
import { describeChange } from '../../did/describe/describe-change';
import type { Timeline } from '../../protocol/api/identities';
import type { History } from '../../resolver/history/history';

/** The newest `limit` versions in words. */
export function timelineOf({ versions, entries, warnings }: History, limit: number): Timeline {
  const shown = versions.slice(Math.max(0, versions.length - limit)).reverse();
  return {
    total: versions.length,
    // A deviation that every entry shares is named once.
    warnings: firstOfEachKind(warnings),
    entries: shown.map((version) => ({
      number: version.number,
      versionId: version.versionId,
      time: version.time,
      sentences: describeChange(versions[version.number - 2], version),
      text: entries[version.number - 1]?.text ?? '',
    })),
  };
}

export function firstOfEachKind(warnings: Problem[]): Problem[] {
  return [
    ...new Map(warnings.toReversed().map((warning) => [warning.code, warning])).values(),
  ].reverse();
}
