// Behaviour that every page shares. The content security policy allows no inline handlers, so pages ask
// for it with attributes: data-confirm="question", data-submit-on-change, data-print, data-copy="#id",
// data-country-zones and data-own-zone.
"use strict";

function closeMenus(except) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (menu !== except) menu.open = false;
  }
}

function copyText(source) {
  window.getSelection().selectAllChildren(source);
  source.select?.();
  // The clipboard API exists only on HTTPS and localhost.
  if (navigator.clipboard) navigator.clipboard.writeText(source.value ?? source.textContent);
  else document.execCommand("copy");
}

function showFault(kind) {
  const notice = document.getElementById("connection-fault");
  notice.textContent = kind ? notice.dataset[kind] : "";
  notice.hidden = !kind;
}

document.addEventListener("click", ({ target }) => {
  closeMenus(target.closest("details.menu"));
  if (target.closest("[data-print]")) window.print();
  const copy = target.closest("[data-copy]");
  if (copy) copyText(document.querySelector(copy.dataset.copy));
});

document.addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  document.activeElement.closest("details.menu[open]")?.querySelector("summary").focus();
  closeMenus();
});

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !window.confirm(question)) {
    event.preventDefault();
    event.stopPropagation();
  }
}, true);

// A date box reports a change after every digit: the year 2028 arrives as 2, 20 and 202 first. So changes to
// a half-typed year are ignored, and a typed date is sent by Enter. One from the picker is sent at once.
const DATE_BOX = "input[type=month], input[type=date]";
let isTyping = false;
document.addEventListener("keydown", () => (isTyping = true), true);
for (const end of ["keyup", "pointerdown"]) document.addEventListener(end, () => (isTyping = false), true);

document.addEventListener("change", (event) => {
  if (event.target.matches(DATE_BOX) && event.target.value.startsWith("0")) event.stopPropagation();
}, true);

document.addEventListener("change", ({ target }) => {
  if (isTyping && target.matches(DATE_BOX)) return;
  if (target.closest("[data-submit-on-change]")) target.form.requestSubmit();
});

// Opens a folded section that holds an invalid field, or the browser could not show the error.
document.addEventListener("invalid", ({ target }) => target.closest("details")?.setAttribute("open", ""), true);

document.addEventListener("htmx:sendError", () => showFault("offline"));
document.addEventListener("htmx:responseError", () => showFault("refused"));
document.addEventListener("htmx:afterRequest", ({ detail }) => detail.successful && showFault(null));

for (const tab of document.querySelectorAll(".tabs [aria-current]")) {
  const strip = tab.closest(".tabs");
  strip.scrollLeft = tab.offsetLeft - strip.offsetLeft - (strip.clientWidth - tab.clientWidth) / 2;
}

// Proposes a new hospital's time zone, until one is chosen by hand: its country's only zone, or this browser's
// if the country has it or no country is chosen. A country's several zones are listed first.
for (const select of document.querySelectorAll("select[data-country-zones]")) {
  const zonesByCountry = JSON.parse(select.dataset.countryZones);
  const country = select.form.elements.country;
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const options = new Map([...select.options].map((option) => [option.value, option]));
  const shortlist = document.createElement("optgroup");
  let isChosen = select.value !== "";

  const follow = (mayPropose) => {
    const zones = (zonesByCountry[country.value] ?? []).filter((zone) => options.has(zone));
    const ownFits = country.value ? zones.includes(timeZone) : options.has(timeZone);
    const proposal = zones.length === 1 ? zones[0] : ownFits ? timeZone : "";
    const value = mayPropose && !isChosen ? proposal : select.value;
    shortlist.label = country.selectedOptions[0].text;
    shortlist.replaceChildren(...zones.sort().map((zone) => new Option(options.get(zone).text, zone)));
    if (zones.length > 1) select.options[0].after(shortlist);
    else shortlist.remove();
    select.value = value;
  };

  select.addEventListener("change", () => (isChosen = select.value !== ""));
  country.addEventListener("change", () => follow(true));
  follow("ownZone" in select.dataset);
}
