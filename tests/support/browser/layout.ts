/** Runs in the page. Names each word that is broken over two lines, and whatever is cut off. */
export function findLayoutFaults() {
  const scope = document.querySelector('dialog[open]') ?? document.body;
  const faults = [];
  const walker = document.createTreeWalker(scope, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  for (let node; (node = walker.nextNode());) {
    const parent = node.parentElement;
    if (!parent.checkVisibility() || parent.closest('textarea, select')) continue;
    range.selectNodeContents(node);
    const lines = [...range.getClientRects()];
    if (lines.some(({ left, right }) => left < -1 || right > innerWidth + 1))
      faults.push(`off the screen: ${node.data.slice(0, 80)}`);
    // Keys, addresses and code have no places to break at.
    if (lines.length < 2 || parent.closest('code, pre, .json-text')) continue;
    for (const { 1: word, index } of node.data.matchAll(
      /(?<!\S)["(]?(\p{L}{2,20}|\d[\d:]{1,8})[.,:;?")]*(?!\S)/gu,
    )) {
      const start = node.data.indexOf(word, index);
      range.setStart(node, start);
      range.setEnd(node, start + word.length);
      if (new Set([...range.getClientRects()].map(({ top }) => top)).size > 1)
        faults.push(`broken: ${word}`);
    }
  }
  for (const box of [document.documentElement, scope, ...scope.querySelectorAll('*')]) {
    const { overflowX, overflowY } = getComputedStyle(box);
    const holdsLayout = overflowX !== 'visible' || box.matches('html, .card, .panel, .button');
    if (!holdsLayout || box.matches('input, textarea, select, svg, svg *, img, progress')) continue;
    if (
      box.scrollWidth > box.clientWidth + 1 ||
      (overflowY === 'hidden' && box.scrollHeight > box.clientHeight + 1)
    )
      faults.push(`cut off: ${box.outerHTML.slice(0, 120)}`);
  }
  const request = document.querySelector('.request-body');
  if (request?.clientHeight < Math.min(request?.scrollHeight, 60))
    faults.push('no room for the request');
  return faults;
}
