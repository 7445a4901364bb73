import { LogbookError } from '../../data/error';
import { quote } from '../../data/printable';

/** Where a web-hosted DID keeps its files. */
export interface WebLocation {
  /** In ASCII. */
  host: string;
  port: number | undefined;
  /** Decoded. */
  path: string[];
}

const DOMAIN_PART = /^((?:[a-z0-9.-]|%(?!3a)[0-9a-f]{2})+)(?:%3a(\d{1,5}))?$/i;
const DNS_LABEL = /^[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?$/;
const MAX_HOST_LENGTH = 253;

export interface LocationOptions {
  /** Some formats allow the bare host `localhost`. */
  allowsLocalhost: boolean;
}

/** Reads the colon-separated tail of a DID: `example.com%3A8443:team:a`. */
export function parseLocation(tail: string, options?: LocationOptions): WebLocation {
  const [domain = '', ...segments] = tail.split(':');
  const [, host, port] = DOMAIN_PART.exec(domain) ?? [];
  if (host === undefined)
    throw invalid(`${quote(domain)} is not a domain name with an optional port.`);
  return {
    host: host === 'localhost' && options?.allowsLocalhost ? host : checkHost(decodeOnce(host)),
    port: port === undefined ? undefined : checkPort(Number(port)),
    path: segments.map((segment) => checkSegment(decodeOnce(segment))),
  };
}

export function formatLocation({ host, port, path }: WebLocation): string {
  const domain = port === undefined ? host : `${host}%3A${port}`;
  return [domain, ...path.map((part) => encodeSegment(part).replaceAll('~', '%7E'))].join(':');
}

export function isLocalhost(host: string): boolean {
  return host === 'localhost' || host.endsWith('.localhost');
}

/** A DID never holds an IP address, but a page's origin or a node's address can. */
export function isLoopback(host: string): boolean {
  return isLocalhost(host) || host === '127.0.0.1';
}

/** Hosts under `.localhost` are for trying things out, and are served over plain HTTP. */
export function originOf({ host, port }: WebLocation): string {
  const scheme = isLocalhost(host) ? 'http' : 'https';
  return new URL(`${scheme}://${host}${port === undefined ? '' : `:${port}`}`).origin;
}

/** The folder of the DID's own files: its path, or `.well-known` on a bare domain. */
export function didFolderOf(location: WebLocation): string[] {
  return location.path.length > 0 ? location.path : ['.well-known'];
}

export function urlOf(location: WebLocation, path: string[]): string {
  return `${originOf(location)}/${path.map(encodeSegment).join('/')}`;
}

export function didFileUrl(location: WebLocation, name: string): string {
  return urlOf(location, [...didFolderOf(location), name]);
}

/** Without the look behind, a run of slashes within the address would take quadratic time. */
export function withoutEndSlashes(address: string): string {
  return address.replace(/(?<!\/)\/+$/, '');
}

/** The URL parser applies IDNA and exposes every spelling of an IP address. */
export function checkHost(name: string): string {
  const isHostOnly = !/[\s%/\\?#@:]/.test(name) && URL.canParse(`https://${name}`);
  if (!isHostOnly) throw invalid(`${quote(name)} is not a domain name.`);

  const host = new URL(`https://${name}`).hostname;
  if (/^[\d.]+$/.test(host)) throw invalid(`${quote(name)} is an IP address, not a domain name.`);
  const labels = host.split('.');
  if (labels.length < 2) {
    const example = host === 'localhost' ? 'demo.localhost' : 'example.com';
    throw invalid(`${quote(name)} is not a full domain name, such as ${example}.`);
  }
  if (host.length > MAX_HOST_LENGTH || !labels.every((label) => DNS_LABEL.test(label))) {
    throw invalid(
      `${quote(name)} is not a domain name: each part has 1 to 63 letters, digits or inner hyphens.`,
    );
  }
  return host;
}

export function checkPort(port: number): number {
  if (port < 1 || port > 65535) throw invalid(`The port must be from 1 to 65535, not ${port}.`);
  return port;
}

export function checkSegment(segment: string): string {
  if (['', '.', '..'].includes(segment) || /[/\\\0]/.test(segment) || segment !== segment.trim()) {
    throw invalid(
      `${quote(segment)} cannot be part of the path: a part is never empty, "." or "..", ` +
        'holds no slash, and has no space at either end.',
    );
  }
  return segment;
}

export function decodeOnce(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    throw invalid(`${quote(part)} has broken percent-encoding.`);
  }
}

/** RFC 3986 reserves five characters that `encodeURIComponent` lets through. */
function encodeSegment(segment: string): string {
  return encodeURIComponent(segment).replace(
    /[!'()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

function invalid(message: string): LogbookError {
  return new LogbookError('invalid_did', message);
}
