// Takes the place of the agent through which Puppeteer would download browsers. `open` starts only
// a browser that is installed, and the real agent brings a whole JavaScript engine for PAC files.
export const ProxyAgent = undefined;
