import { LogbookError } from '../../data/error';
import { quote } from '../../data/printable';
import { isLater, parseTimestamp, type Timestamp } from '../../data/timestamp';
import type { Version } from '../../did/log/version';
import type { History } from './history';

const SELECTORS = ['versionId', 'versionNumber', 'versionTime', 'selfHash'];

/**
 * The version that a DID URL's query asks for, or `undefined` if it asks for none. A valid
 * version resolves even when a later entry is broken.
 */
export function selectVersion(history: History, query: URLSearchParams): Version | undefined {
  const asked = [...query].filter(([name]) => SELECTORS.includes(name));
  if (asked.length === 0) return undefined;

  const [first, ...others] = asked.map(([name, value]) => find(history, name, value));
  if (first && others.every((version) => version === first)) return first;
  const wanted = asked.map(([name, value]) => `${name} ${quote(value)}`).join(' and ');
  throw history.error ?? new LogbookError('not_found', `The DID has no version with ${wanted}.`);
}

function find(history: History, name: string, value: string): Version | undefined {
  const { versions } = history;
  if (name === 'versionId')
    return versions.find(({ versionId, versionLabel = versionId }) => versionLabel === value);
  if (name === 'selfHash') return versions.find(({ versionId }) => versionId === value);
  if (name === 'versionNumber') {
    if (!/^\d+$/.test(value)) throw invalid(`versionNumber must be a number, not ${quote(value)}.`);
    return versions.find(({ number }) => number === Number(value));
  }
  return versionAt(history, value);
}

/** The version that was in force at an RFC 3339 time. */
export function versionAt({ versions }: History, when: string): Version | undefined {
  const moment = timeOf(when);
  return versions.findLast(({ time }) => !isLater(timeOf(time), moment));
}

function timeOf(text: string): Timestamp {
  const time = parseTimestamp(text);
  if (time) return time;
  throw invalid(`versionTime must be a time such as 2025-01-31T12:00:00Z, not ${quote(text)}.`);
}

function invalid(message: string): LogbookError {
  return new LogbookError('invalid_did', message);
}
