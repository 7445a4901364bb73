import { eventually } from './firefox-screen';

/**
 * Opens the popup that hangs from the toolbar, over the active tab of the window that was focused
 * last. Neither driver lists it as a page, so the wallet's tab reaches into it.
 */
export async function openToolbarPopup({ tab }) {
  const inPopup = (work, argument = null) =>
    tab.page.evaluate(
      `(${work})(chrome.extension.getViews({ type: 'popup' })[0], ${JSON.stringify(argument)})`,
    );
  await tab.page.evaluate(() => chrome.action.openPopup());
  return {
    see: (text) =>
      eventually(
        () => inPopup((view, words) => view.document.body.innerText.includes(words), text),
        `${text} in the popup`,
      ),
    click: (name) =>
      inPopup((view, label) => {
        const buttons = [...view.document.querySelectorAll('button')];
        buttons.find(({ textContent }) => textContent.trim() === label).click();
      }, name),
    /** The browser sizes the popup by its content. */
    layout: () =>
      inPopup(({ innerWidth, innerHeight, document }) => ({
        width: innerWidth,
        scrollsSideways: document.documentElement.scrollWidth > innerWidth,
        showsFoot:
          document.querySelector('footer').getBoundingClientRect().bottom <= innerHeight + 1,
      })),
    close: () => inPopup((view) => view.close()),
  };
}
