// Saves each tap on the calendar of picks without leaving the page. Without this script, each is a plain post.
// A tap says what its day is to hold, so it can be sent again after a lost connection, or from a stale tab.
"use strict";

{
  const DOUBLE_TAP = 400; // milliseconds, as are the next two
  const RETRY_AFTER = 3000;
  const GIVE_UP_AFTER = 20000;
  const MOST_AT_ONCE = 200;
  const form = document.getElementById("picks");
  const unsaved = []; // taps, oldest first
  let lastTap = { id: "", at: 0 };
  let isBusy = false;
  let isOffline = false;
  let isUnread = false; // A warning stays until the next tap, though taps that were waiting are saved after it.

  const say = (level, text) => {
    const line = document.getElementById("picks-said");
    if (line && line.textContent !== text) Object.assign(line, { className: level, textContent: text });
  };

  const show = ({ id, isPicked }) => {
    const button = document.getElementById(id);
    if (!button) return;
    const others = isPicked ? button.parentElement.querySelectorAll("button") : [];
    for (const other of others) other.setAttribute("aria-pressed", "false");
    button.setAttribute("aria-pressed", String(isPicked));
    button.classList.add("unsaved");
  };

  // Changes the parts in place, so that the focus, and a finger that is on its way down, keep their button.
  const bringUpToDate = (fresh) => {
    const [old, parts] = [form, fresh].map((each) => [...each.querySelectorAll("[data-part]")]);
    if (!parts.length || old.map(({ id }) => id).join() !== parts.map(({ id }) => id).join()) {
      form.replaceChildren(...fresh.childNodes);
    } else {
      old.forEach((part, index) => {
        if (part.isEqualNode(parts[index])) return;
        part.toggleAttribute("disabled", parts[index].hasAttribute("disabled"));
        for (const { name, value } of parts[index].attributes) part.setAttribute(name, value);
        part.replaceChildren(...parts[index].childNodes);
      });
    }
    unsaved.forEach(show);
  };

  // Gives the page's form as the server now has it, or null if it refuses. Throws if it cannot be reached.
  const ask = async (taps) => {
    const options = { headers: { "HX-Request": "true" }, signal: AbortSignal.timeout(GIVE_UP_AFTER) };
    if (taps.length) {
      options.method = "POST";
      options.body = new URLSearchParams(taps.map(({ value }) => ["tap", value]));
      options.headers["X-CSRFToken"] = form.elements.csrfmiddlewaretoken.value;
    }
    const response = await fetch(form.action, options);
    if (response.status > 500) throw new Error(response.statusText);
    return new DOMParser().parseFromString(await response.text(), "text/html").getElementById("picks");
  };

  // With no taps to send, it reads what colleagues and other tabs have changed.
  const send = async () => {
    if (isBusy) return;
    const taps = unsaved.slice(0, MOST_AT_ONCE);
    let fresh;
    isBusy = true;
    try {
      fresh = await ask(taps);
    } catch {
      if (!unsaved.length) return;
      isOffline = true;
      isUnread = false;
      say("error", form.dataset.offline);
      setTimeout(() => unsaved.length && send(), RETRY_AFTER);
      return;
    } finally {
      isBusy = false;
    }
    isOffline = false;
    unsaved.splice(0, taps.length);
    if (fresh) {
      const said = fresh.querySelector("#picks-said");
      bringUpToDate(fresh);
      if (said?.textContent && (said.className !== "success" || !isUnread)) {
        say(said.className, said.textContent);
        isUnread = said.className !== "success";
      }
    } else if (taps.length) {
      say("error", form.dataset.failed);
    }
    if (unsaved.length) send();
  };

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const { id, value } = event.submitter;
    const isRepeat = id === lastTap.id && event.timeStamp - lastTap.at < DOUBLE_TAP;
    if (isRepeat) return;
    lastTap = { id, at: event.timeStamp };
    const isPicked = event.submitter.getAttribute("aria-pressed") !== "true";
    unsaved.push({ id, isPicked, value: value.replace(/^\w+/, isPicked ? "pick" : "drop") });
    show(unsaved.at(-1));
    isUnread = false;
    if (!isOffline) say("", form.dataset.saving);
    send();
  });

  window.addEventListener("online", send);
  document.addEventListener("visibilitychange", () => document.hidden || send());
  window.addEventListener("beforeunload", (event) => unsaved.length && event.preventDefault());
}
