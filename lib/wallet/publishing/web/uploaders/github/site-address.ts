// At which address Pages serves a repository. GitHub's API takes a name in any case, but in a path
// of the site capital letters matter.
import { printable } from '../../../../../data/printable';
import { urlOf, type WebLocation } from '../../../../../did/address/web-location';
import type { Fault } from '../../../../../protocol/api/publishing';
import type { GitHubSite } from '../upload-targets';
import type { Pages } from './pages';

export function ownerOf(host: string): string | undefined {
  return /^([^.]+)\.github\.io$/.exec(host)?.[1];
}

/** Only where the token has the Pages permission. */
function statedAddress({ settings }: Pages): URL | undefined {
  const address = settings?.html_url ?? '';
  return URL.canParse(address) ? new URL(address) : undefined;
}

/** Unless GitHub says, a project's site is in a folder of its name, or has a domain of its own. */
export function servedAtOf(
  pages: Pages,
  { host, path: [first] }: WebLocation,
  hasDomainFile: boolean,
): string[] {
  const stated = statedAddress(pages);
  if (stated?.hostname === host) return stated.pathname.split('/').filter(Boolean);
  const name = pages.name.toLowerCase();
  const hasOwnDomain = pages.settings ? Boolean(pages.settings.cname) : hasDomainFile;
  const isProject = first?.toLowerCase() === name && name !== host;
  return isProject && (ownerOf(host) !== undefined || !hasOwnDomain) ? [pages.name] : [];
}

/** `domainFile` is the text of the site's CNAME, for a token that cannot read the settings. */
export function addressFaults(
  pages: Pages,
  site: GitHubSite,
  location: WebLocation,
  domainFile: string,
): Fault[] {
  if (!pages.isOn) return [];
  const { host } = location;
  const stated = statedAddress(pages)?.hostname ?? host;
  // A project with no domain of its own has that of its owner's site.
  const inherited = ownerOf(stated) === undefined ? stated : '';
  const domain = pages.settings ? (pages.settings.cname ?? inherited) : domainFile;
  if (domain !== '' && domain.toLowerCase() !== host) return [redirectFault(host, domain)];

  const servedAt = servedAtOf(pages, location, domainFile !== '');
  if (stated === host && servedAt.join('/') === site.servedAt.join('/')) return [];
  const served = statedAddress(pages)?.href ?? urlOf(location, [...servedAt, '']);
  return [
    {
      code: 'pages_address',
      cause: `GitHub serves ${site.repository} at ${printable(served)}, and not at ${urlOf(location, [...site.servedAt, ''])}.`,
      fix:
        stated === host
          ? 'Give the repository the name that is in the DID, with the same capital letters. If it has that, choose "Change uploads" under Publishing, and save again.'
          : `On GitHub, open the repository's Settings, then Pages, and enter ${host} as its custom domain.`,
    },
  ];
}

function redirectFault(host: string, domain: string): Fault {
  return {
    code: 'pages_redirect',
    cause: `The site has the custom domain ${printable(domain)}, so GitHub does not serve it at ${host} but redirects, and resolvers do not follow.`,
    fix: "Move the DID to that domain, or change the custom domain under Settings, Pages. A project with none of its own has that of its owner's github.io repository.",
  };
}
