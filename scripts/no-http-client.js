// Takes the place of the client with which `jsonld` would fetch contexts. Logbook fetches none, and
// importing the real one would install its own dispatcher for every `fetch` of the program.
export const httpClient = undefined;
