/** Loads a module when it is first needed. Each further `import()` of it would cost a lookup. */
export function onDemand<Module>(load: () => Promise<Module>): () => Promise<Module> {
  let loading: Promise<Module> | undefined;
  return () =>
    (loading ??= load().catch((error: unknown) => {
      // The next call may have better luck, as when a browser is online again.
      loading = undefined;
      throw error;
    }));
}
