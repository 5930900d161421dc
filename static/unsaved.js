// Asks before a link, another form or a reload would lose what was typed into a form.
// A form marked data-nothing-to-lose is not watched, and a link marked data-discards (Cancel) does not ask.
"use strict";

{
  const WATCHED = 'form[method="post"]:not([data-nothing-to-lose], [data-live], [data-submit-on-change])';
  const question = document.currentScript.dataset.question;
  const typedInto = new Set();
  const asDrawn = new WeakMap();
  let leavingOnPurpose = false;

  const contents = (form) => JSON.stringify([...new FormData(form)].map(([name, value]) => [name, value.name ?? value]));

  // A form that came back with errors holds typing that is not saved either.
  const wasRefused = (form) => form.querySelector(".field-error[role='alert'], .notice.bad[role='alert']") !== null;

  for (const form of document.querySelectorAll(WATCHED)) {
    if (wasRefused(form)) typedInto.add(form);
    else asDrawn.set(form, contents(form));
  }

  document.addEventListener("input", ({ target }) => {
    if (target.form?.matches(WATCHED)) typedInto.add(target.form);
  });

  const wouldLoseTyping = (sentForm) =>
    [...typedInto].some((form) => form !== sentForm && form.isConnected && contents(form) !== asDrawn.get(form));

  const askBeforeLeaving = (event, sentForm) => {
    if (event.defaultPrevented) return;
    if (wouldLoseTyping(sentForm) && !window.confirm(question)) event.preventDefault();
    else leavingOnPurpose = true;
  };

  window.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    const opensElsewhere = event.ctrlKey || event.metaKey || event.shiftKey;
    if (!link || opensElsewhere || link.matches("[href^='#'], [target], [download]")) return;
    if (link.matches("[data-discards]")) leavingOnPurpose = true;
    else askBeforeLeaving(event);
  });

  window.addEventListener("submit", (event) => askBeforeLeaving(event, event.target));

  window.addEventListener("beforeunload", (event) => {
    if (!leavingOnPurpose && wouldLoseTyping()) event.preventDefault();
    leavingOnPurpose = false; // The page stays if the link was to a download.
  });
}
