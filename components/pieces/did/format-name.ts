/** `did:webvh:1.0` as "did:webvh 1.0", and `sidetree` as "Sidetree". */
export function formatName(format: string): string {
  return format.replace(/:(?=\d)/, ' ').replace(/^(?!did:)./, (initial) => initial.toUpperCase());
}
